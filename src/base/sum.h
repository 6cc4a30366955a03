// A sum without round-off, which therefore does not depend on the order of its terms. It is a
// fixed-point number wide enough for any double (Kulisch's accumulator). Start from {0}.
#pragma once

#include <stdint.h>

enum { SUM_DIGITS = 68 };

// Two sums are added digit by digit, after sum_carry().
typedef struct {
    uint64_t digit[SUM_DIGITS]; // of 32 bits, with room for carries; in two's complement
    uint32_t pending;           // terms since the last carry
} Sum;

void sum_add(Sum *sum, double term);
void sum_carry(Sum *sum);
double sum_value(Sum sum);
