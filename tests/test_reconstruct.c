// The kernels against the multiquadric interpolant, and against the schemes in textbook form.
#include "support.h"

#include "rbfweno/rbfweno.h"
#include "reconstruct/candidates.h"

#include <stdlib.h>
#include <string.h>

typedef long double Wide;

// Interpolates the primitive of k cells with multiquadrics, and differentiates it at the right face
// of cell r. dx = 1, so the squared shape parameter is eta.
static Wide multiquadric_value(int k, int r, const double *cells, Wide eta) {
    Wide system[4][5] = {{0}};
    const int n = k + 1;
    for (int row = 0; row < n; row++) {
        for (int column = 0; column < n; column++) {
            system[row][column] = sqrtl(1 + eta * (row - column) * (row - column));
        }
        for (int j = 0; j < k; j++) { // the primitive is 0 at the face
            system[row][n] += (Wide)cells[j] * ((j < row) - (j <= r));
        }
    }
    for (int pivot = 0; pivot < n; pivot++) {
        for (int row = 0; row < n; row++) {
            const Wide factor = row == pivot ? 0 : system[row][pivot] / system[pivot][pivot];
            for (int column = 0; column <= n; column++) {
                system[row][column] -= factor * system[pivot][column];
            }
        }
    }
    Wide slope = 0;
    for (int i = 0; i < n; i++) {
        const int distance = r + 1 - i;
        slope +=
            system[i][n] / system[i][i] * eta * distance / sqrtl(1 + eta * distance * distance);
    }
    return slope;
}

// The constant and linear terms in eta, by Richardson extrapolation from four small values.
static void multiquadric_series(int k, int r, const double *cells, double *constant,
                                double *linear) {
    const Wide h = 1e-3L;
    const Wide near[] = {multiquadric_value(k, r, cells, -h), multiquadric_value(k, r, cells, h)};
    const Wide far[] = {multiquadric_value(k, r, cells, -2 * h),
                        multiquadric_value(k, r, cells, 2 * h)};
    *constant = (double)((4 * (near[0] + near[1]) - (far[0] + far[1])) / 6);
    *linear = (double)((8 * (near[1] - near[0]) - (far[1] - far[0])) / (12 * h));
}

// The paper's formulas; f[2] is cell i.
static double printed_eta(int k, const double *f) {
    return k == 2 ? 2 * (-f[1] + 2 * f[2] - f[3]) / (-f[1] + 5 * f[2] + 2 * f[3])
                  : (f[1] - 3 * f[2] + 3 * f[3] - f[4]) / (f[1] - 15 * f[2] + 15 * f[3] - f[4]);
}

// Over the mean of the two cells beside the face. Index 0 is the most upwind stencil.
static double increment_of(Candidates candidates, int index) {
    return (candidates.central + (index == 0   ? candidates.upwind
                                  : index == 2 ? candidates.downwind
                                               : 0)) /
           6;
}

TEST(coefficients_match_a_direct_multiquadric_solve) {
    uint64_t seed = 3;
    for (int trial = 0; trial < 200; trial++) {
        double f[5];
        for (int i = 0; i < 5; i++) {
            f[i] = random_number(&seed);
        }
        const double d[] = {f[1] - f[0], f[2] - f[1], f[3] - f[2], f[4] - f[3]};
        const Stencil s = {f[2] + f[3], d[0],        d[1],        d[2],
                           d[3],        d[1] - d[0], d[2] - d[1], d[3] - d[2]};
        const int k = 2 + trial % 2;
        const double eta = printed_eta(k, f);
        const Candidates plain = polynomial_candidates(k, s);
        const Candidates rbf = rbf_candidates(k, SWITCH_NONE, false, s);
        for (int index = 0; index < k; index++) {
            const int r = k - 1 - index;
            double constant = 0;
            double linear = 0;
            multiquadric_series(k, r, &f[2 - r], &constant, &linear);
            CHECK_NEAR((f[2] + f[3]) / 2 + increment_of(plain, index), constant, 1e-5);
            CHECK_NEAR((increment_of(rbf, index) - increment_of(plain, index)) / eta, linear, 1e-3);
        }
    }
}

// The paper's test on three values: the extremum x_p lies outside (0, 3).
static bool monotone_block(const double *f) {
    const double extremum = (-2 * f[0] + 3 * f[1] - f[2]) / (-f[0] + 2 * f[1] - f[2]);
    return extremum < 0 || extremum > 3;
}

static bool textbook_switch(const Reconstruction *m, const double *f) {
    const double d[] = {f[1] - f[0], f[2] - f[1], f[3] - f[2], f[4] - f[3]};
    switch (m->rbf_switch) {
    case SWITCH_MONOTONE:
        return monotone_block(f + 1) && (m->k == 2 || (monotone_block(f) && monotone_block(f + 2)));
    case SWITCH_CENTRAL:
        return monotone_block(f + 1);
    case SWITCH_CURVATURE:
        return monotone_block(f + 1) || (monotone_block(d) && monotone_block(d + 1));
    default:
        return true;
    }
}

// Indexed by r, the number of cells to the left of cell i.
static void textbook_candidates(const Reconstruction *m, const double *f, double *value) {
    double eta = m->scheme->uses & USES_ETA && textbook_switch(m, f) ? printed_eta(m->k, f) : 0;
    const bool guarded = m->rbf_guard && fabs(eta) >= 0.5;
    eta = guarded ? 0 : eta;
    if (m->k == 2) {
        const double h3 = (-f[1] + 5 * f[2] + 2 * f[3]) / 6;
        value[0] = guarded ? h3 : (0.5 + eta / 4) * (f[2] + f[3]);
        value[1] = guarded ? h3 : (-0.5 + eta / 2) * f[1] + (1.5 - 1.5 * eta) * f[2];
        return;
    }
    value[0] = ((2 + 5 * eta) * f[2] + (5 - 4 * eta) * f[3] - (1 + eta) * f[4]) / 6;
    value[1] = (-(1 + eta) * f[1] + (5 - 4 * eta) * f[2] + (2 + 5 * eta) * f[3]) / 6;
    value[2] = ((2 - 9 * eta) * f[0] + (-7 + 36 * eta) * f[1] + (11 - 27 * eta) * f[2]) / 6;
}

static int textbook_eno_shift(int k, const double *f) {
    int r = fabs(f[2] - f[1]) < fabs(f[3] - f[2]);
    if (k == 3) {
        const double *g = f + 2 - r;
        r += fabs(g[-1] - 2 * g[0] + g[1]) < fabs(g[0] - 2 * g[1] + g[2]);
    }
    return r;
}

static void normalise(int k, double *weight) {
    const double sum = weight[0] + weight[1] + (k == 3 ? weight[2] : 0);
    for (int r = 0; r < k; r++) {
        weight[r] /= sum;
    }
}

static double textbook_value(const Reconstruction *m, const double *f) {
    const int k = m->k;
    const char family = m->scheme->name[strlen(m->scheme->name) - 1]; // ENO, JS, Z or M
    double value[3] = {0};
    textbook_candidates(m, f, value);
    if (family == 'O') {
        return value[textbook_eno_shift(k, f)];
    }
    const double *d =
        k == 2 ? (const double[]){2.0 / 3, 1.0 / 3, 0} : (const double[]){0.3, 0.6, 0.1};
    double beta[3] = {pow(f[3] - f[2], 2), pow(f[2] - f[1], 2), 0};
    if (k == 3) {
        beta[0] =
            13.0 / 12 * pow(f[2] - 2 * f[3] + f[4], 2) + pow(3 * f[2] - 4 * f[3] + f[4], 2) / 4;
        beta[1] = 13.0 / 12 * pow(f[1] - 2 * f[2] + f[3], 2) + pow(f[1] - f[3], 2) / 4;
        beta[2] =
            13.0 / 12 * pow(f[0] - 2 * f[1] + f[2], 2) + pow(f[0] - 4 * f[1] + 3 * f[2], 2) / 4;
    }
    const double tau = fabs(beta[0] - (k == 2 ? beta[1] : beta[2]));
    double w[3] = {0};
    for (int r = 0; r < 3; r++) {
        w[r] = d[r] * (family == 'Z' ? 1 + pow(tau / (beta[r] + m->epsilon), m->power)
                                     : pow(beta[r] + m->epsilon, -2));
    }
    normalise(k, w);
    for (int r = 0; family == 'M' && r < 3; r++) {
        w[r] *= r < k ? (d[r] + d[r] * d[r] - 3 * d[r] * w[r] + w[r] * w[r]) /
                            (d[r] * d[r] + w[r] * (1 - 2 * d[r]))
                      : 0;
    }
    normalise(k, w);
    return w[0] * value[0] + w[1] * value[1] + w[2] * value[2];
}

enum { CELLS = 600 };

static void check_against_textbook(const Reconstruction *m, const double *cells) {
    const rbfweno_method given = {
        m->scheme->name, m->k, m->power, m->epsilon, rbf_switch_names[m->rbf_switch],
        !m->rbf_guard};
    double left[CELLS];
    double right[CELLS];
    assert_int_equal(rbfweno_reconstruct(&given, cells, CELLS, left, right, NULL), RBFWENO_OK);
    for (int face = 0; face < CELLS - 5; face++) {
        const double *f = cells + face;
        const double expected[] = {
            textbook_value(m, f),
            textbook_value(m, (const double[]){f[5], f[4], f[3], f[2], f[1]})};
        CHECK_NEAR(left[face], expected[0], 1e-10 * (1 + expected[0] * expected[0]));
        CHECK_NEAR(right[face], expected[1], 1e-10 * (1 + expected[1] * expected[1]));
    }
}

TEST(every_kernel_matches_its_textbook_form) {
    double cells[CELLS];
    uint64_t seed = 4;
    for (int i = 0; i < CELLS; i++) { // a smooth wave through zero, fading into noise
        cells[i] = sin(0.23 * i) + random_number(&seed) * pow(10, -6.0 * i / CELLS);
    }
    for (Isa isa = ISA_BASELINE; isa < ISA_COUNT && isa_supported(isa); isa++) {
        setenv("RBFWENO_ISA", isa_name(isa), 1);
        for (int index = 0; index < 16; index++) {
            for (int variant = 0; variant < 2 * SWITCH_COUNT; variant++) {
                Reconstruction method =
                    reconstruction_with_defaults(&schemes[index / 2], 2 + index % 2);
                method.rbf_switch = (RbfSwitch)(variant / 2);
                method.rbf_guard = variant % 2;
                method.power = 1 + variant % LARGEST_POWER;
                if (method.k == 2 || method.rbf_switch != SWITCH_CURVATURE) {
                    check_against_textbook(&method, cells);
                }
            }
        }
    }
    unsetenv("RBFWENO_ISA");
}

TEST(a_zero_denominator_gives_the_polynomial_value_or_with_the_guard_h3) {
    const double cells[] = {0, 7, 1, 1, 0, 0}; // -b + 5c + 2d = 0
    double face = 9;
    rbfweno_method method = {.scheme = "RBF-ENO", .k = 2, .rbf_switch = "none"};
    assert_int_equal(rbfweno_reconstruct(&method, cells, 6, &face, NULL, NULL), RBFWENO_OK);
    CHECK_NEAR(face, 0, 1e-15);
    method.no_rbf_guard = 1;
    assert_int_equal(rbfweno_reconstruct(&method, cells, 6, &face, NULL, NULL), RBFWENO_OK);
    CHECK_NEAR(face, 1, 1e-15);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(coefficients_match_a_direct_multiquadric_solve),
        cmocka_unit_test(every_kernel_matches_its_textbook_form),
        cmocka_unit_test(a_zero_denominator_gives_the_polynomial_value_or_with_the_guard_h3),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
