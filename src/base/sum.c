#include "base/sum.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

enum { BITS = 32, LOWEST_EXPONENT = -1074 };
#define BASE (INT64_C(1) << BITS)

void sum_add(Sum *sum, double term) {
    uint64_t bits = 0;
    memcpy(&bits, &term, sizeof bits);
    const unsigned exponent = (unsigned)(bits >> 52 & 0x7FF);
    const uint64_t mantissa = (bits & ((UINT64_C(1) << 52) - 1)) | (uint64_t)(exponent > 0) << 52;
    const unsigned place = exponent - (exponent > 0);
    const uint64_t above = mantissa >> (BITS - place % BITS);
    const uint64_t parts[] = {(uint32_t)(mantissa << place % BITS), (uint32_t)above, above >> BITS};
    for (unsigned i = 0; i < 3; i++) {
        sum->digit[place / BITS + i] += term < 0 ? 0 - parts[i] : parts[i];
    }
    if (++sum->pending == 1U << 30) {
        sum_carry(sum);
    }
}

void sum_carry(Sum *sum) {
    for (int i = 0; i + 1 < SUM_DIGITS; i++) {
        const uint32_t kept = (uint32_t)sum->digit[i];
        sum->digit[i + 1] += (uint64_t)((int64_t)(sum->digit[i] - kept) / BASE);
        sum->digit[i] = kept;
    }
    sum->pending = 0;
}

double sum_value(Sum sum) {
    sum_carry(&sum);
    const bool negative = (int64_t)sum.digit[SUM_DIGITS - 1] < 0;
    for (int i = 0; negative && i < SUM_DIGITS; i++) {
        sum.digit[i] = 0 - sum.digit[i];
    }
    sum_carry(&sum);
    double value = 0;
    for (int i = 0; i < SUM_DIGITS; i++) {
        value += ldexp((double)sum.digit[i], BITS * i + LOWEST_EXPONENT);
    }
    return negative ? -value : value;
}
