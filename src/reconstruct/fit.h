// RBF-FIT's least squares; docs/schemes.md derives them. In a wave, each difference is -s times the
// one two orders below it.
#pragma once

#include "reconstruct/differences.h"

#define LARGEST_S 2.25 // a wave of 3.7 points
#define NO_TRUST 0.2   // the misfit beyond which the data are a jump
#define FULL_TRUST 0.05
#define LEAST_SIZE 1e-250 // below which some of the squares would underflow before others

typedef struct {
    double s, trust;
    double roughness; // the share of the higher differences
} Fit;

KERNEL Fit fit_wave(int k, const Differences *table, double floor) {
    double xx = centred(k, table, 1) * centred(k, table, 1);
    double xy = centred(k, table, 1) * centred(k, table, 3);
    double yy = centred(k, table, 3) * centred(k, table, 3);
    FOR_UNROLLED (m, 2, 2 * k - 2) {
        const double x = centred(k, table, m);
        const double y = centred(k, table, m + 2);
        xx = madd(x, x, xx);
        xy = madd(x, y, xy);
        yy = madd(y, y, yy);
    }
    const double over_size = 1 / (xx + (floor + LEAST_SIZE));
    const double s = clamped(-xy * over_size, LARGEST_S);
    const double misfit = madd(s, madd(s, xx, 2 * xy), yy) * over_size;
    const double trust =
        madd(misfit, -1 / (NO_TRUST - FULL_TRUST), NO_TRUST / (NO_TRUST - FULL_TRUST));
    return (Fit){s, clamped(trust, 1), yy * over_size};
}

KERNEL double fitted_increment(int k, const Differences *table, Fit fit) {
    const double shape = fit.s * madd(fit.s, central_coefficient(k + 1), -central_coefficient(k));
    return madd(fit.roughness, 0.1 * upwind_dissipation(k, table),
                madd(shape, centred(k, table, 2 * k - 2), central_increment(k, table)));
}
