// The table of undivided differences around a face, and the linear fluxes that are made of it.
#pragma once

#include "base/simd.h"
#include "reconstruct/reconstruct.h"

// of[m][j] is the m-th difference of the values from number j on. The face follows value k - 1.
typedef struct {
    double of[2 * LARGEST_K][2 * LARGEST_K - 1];
} Differences;

// What a scheme does not read, the compiler does not compute.
KERNEL void load_differences(int k, const Stencils *stencils, ptrdiff_t i, Differences *table) {
    FOR_UNROLLED (j, 0, 2 * k - 1) {
        table->of[1][j] = stencils->difference[ACROSS + 1 - k + j][i];
    }
    FOR_UNROLLED (m, 2, 2 * k) {
        FOR_UNROLLED (j, 0, 2 * k - m) {
            table->of[m][j] = table->of[m - 1][j + 1] - table->of[m - 1][j];
        }
    }
}

// The m-th difference that is centred on the face. For an even m it is the mean of two.
KERNEL double centred(int k, const Differences *table, int m) {
    const int j = k - 1 - m / 2;
    return m % 2 ? table->of[m][j] : 0.5 * (table->of[m][j] + table->of[m][j + 1]);
}

// Of difference 2m in the central flux: (-1)^m m!^2 / (2m + 1)!, in units of the increment.
KERNEL double central_coefficient(int m) {
    static const double denominators[] = {1, -6, 30, -140, 630, -2772, 12012};
    return 6 / denominators[m];
}

// The increment of the polynomial through 2k values.
KERNEL double central_increment(int k, const Differences *table) {
    double sum = k > 1 ? central_coefficient(1) * centred(k, table, 2) : 0;
    FOR_UNROLLED (m, 2, k) {
        sum = madd(central_coefficient(m), centred(k, table, 2 * m), sum);
    }
    return sum;
}

// What leaving out the most downwind value adds to that.
KERNEL double upwind_dissipation(int k, const Differences *table) {
    return -0.5 * central_coefficient(k - 1) * centred(k, table, 2 * k - 1);
}
