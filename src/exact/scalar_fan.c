#include "exact/scalar_fan.h"

enum { PARTS = 512, ZOOMS = 4 };

static void sample(const Formula *flux, double from, double to, double u[PARTS + 1],
                   double f[PARTS + 1]) {
    for (int i = 0; i <= PARTS; i++) {
        u[i] = (from * (PARTS - i) + to * i) / PARTS;
    }
    formula_values(flux, &(Points){.variable[VARIABLE_FIELD] = u}, PARTS + 1, f);
}

double fan_sample(const Formula *flux, double left, double right, double speed) {
    const double sign = right > left ? 1 : -1;
    double u[PARTS + 1];
    double f[PARTS + 1];
    int best = 0;
    for (int zoom = 0; zoom < ZOOMS; zoom++) {
        sample(flux, left, right, u, f);
        best = 0;
        for (int i = 1; i <= PARTS; i++) {
            best = sign * (f[i] - f[best] - speed * (u[i] - u[best])) < 0 ? i : best;
        }
        left = u[max_index(best - 1, 0)];
        right = u[min_index(best + 1, PARTS)];
    }
    return u[best];
}

// The slowest chord from the left state and the fastest from the right, with the tangents among
// them.
Range fan_fronts(const Formula *flux, double left, double right) {
    Range fronts = left == right ? (Range){0, 0} : EMPTY_RANGE;
    for (int n = 0; n < 4; n++) {
        const double from = n % 2 ? right : left;
        double u[PARTS + 1];
        double f[PARTS + 1];
        sample(flux, from, from + (n < 2 ? 1 : 1e-4) * (n % 2 ? left - right : right - left), u, f);
        for (int i = 1; i <= PARTS; i++) {
            fronts = range_with(fronts, (f[i] - f[0]) / (u[i] - u[0]));
        }
    }
    return fronts;
}
