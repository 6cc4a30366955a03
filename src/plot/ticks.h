// Round-number ticks and their labels.
#pragma once

#include "base/common.h"

enum { MOST_TICKS = 24, TICK_LABEL_SIZE = 40 };

typedef struct {
    int count;
    double value[MOST_TICKS];
    char label[MOST_TICKS][TICK_LABEL_SIZE];
} Ticks;

// At most `room` + 1 multiples of 1, 2 or 5 times a power of ten.
Ticks linear_ticks(Range range, double room);
Ticks logarithmic_ticks(Range range, double room);

// "10⁻⁵", for any base.
void print_power(char label[TICK_LABEL_SIZE], const char *base, int exponent);

// The range itself, or if it is as good as a single value, one around that value.
Range visible_range(Range range);
