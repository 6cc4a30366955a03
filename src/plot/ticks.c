#include "plot/ticks.h"

#include <math.h>
#include <stdio.h>

#define MINUS "\u2212"

Range visible_range(Range range) {
    if (!(range.low <= range.high)) {
        return (Range){0, 1};
    }
    const double size = fmax(fabs(range.low), fabs(range.high));
    if (range_length(range) > fmax(1e-10 * size, 1e-290)) {
        return range;
    }
    const double margin = size > 1e-280 ? 0.1 * size : 1;
    return (Range){range.low - margin, range.high + margin};
}

static double round_step(double least) {
    const double power = pow(10, floor(log10(least)));
    const double ratio = least / power * (1 - 1e-9);
    return power * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
}

Ticks linear_ticks(Range range, double room) {
    Ticks ticks = {.count = 0};
    const double step = round_step(range_length(range) / fmax(1, fmin(room, MOST_TICKS - 2)));
    const double size = fmax(fabs(range.low), fabs(range.high));
    const int last_place = (int)fmax(-400, fmin(floor(log10(step) + 1e-9), 400));
    const double first = ceil(range.low / step - 1e-9);
    for (int i = 0; i < MOST_TICKS && (first + i) * step <= range.high + 1e-9 * step; i++) {
        const double value = (first + i) * step;
        const char *sign = value < 0 ? MINUS : "";
        ticks.value[ticks.count++] = value;
        if (size < 1e5 && size > 1e-3) {
            snprintf(ticks.label[i], TICK_LABEL_SIZE, "%s%.*f", sign,
                     last_place < 0 ? -last_place : 0, fabs(value));
        } else {
            snprintf(ticks.label[i], TICK_LABEL_SIZE, "%s%.*g", sign,
                     (int)fmax(1, fmin(floor(log10(size)) - last_place + 1, 15)), fabs(value));
        }
    }
    return ticks;
}

void print_power(char label[TICK_LABEL_SIZE], const char *base, int exponent) {
    static const char *const raised[] = {"\u2070", "\u00B9", "\u00B2", "\u00B3", "\u2074",
                                         "\u2075", "\u2076", "\u2077", "\u2078", "\u2079"};
    const int size = exponent < 0 ? -exponent : exponent;
    snprintf(label, TICK_LABEL_SIZE, "%s%s%s%s%s", base, exponent < 0 ? "\u207B" : "",
             size >= 100 ? raised[size / 100 % 10] : "", size >= 10 ? raised[size / 10 % 10] : "",
             raised[size % 10]);
}

Ticks logarithmic_ticks(Range range, double room) {
    static const int multiples[] = {1, 2, 5};
    Ticks ticks = {.count = 0};
    const double decades = log10(range.high) - log10(range.low);
    const int stride = (int)ceil(decades / fmax(1, fmin(room, MOST_TICKS - 2)));
    const int per_decade = decades < 2.2 ? COUNT_OF(multiples) : 1;
    for (int exponent = (int)floor(log10(range.low)); exponent <= log10(range.high); exponent++) {
        for (int m = 0; m < per_decade && exponent % stride == 0 && ticks.count < MOST_TICKS; m++) {
            const double value = multiples[m] * pow(10, exponent);
            if (value < range.low || value > range.high) {
                continue;
            }
            ticks.value[ticks.count] = value;
            if (range.low >= 1e-3 && range.high < 1e5) {
                snprintf(ticks.label[ticks.count++], TICK_LABEL_SIZE, "%g", value);
            } else {
                print_power(ticks.label[ticks.count++],
                            (const char *[]){"10", "2\u00D710", "5\u00D710"}[m], exponent);
            }
        }
    }
    return ticks.count >= 2 ? ticks : linear_ticks(range, room);
}
