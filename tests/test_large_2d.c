// The vortex and the double Mach reflection at full size, against an independent prototype.
#include "support.h"

TEST(the_vortex_has_the_expected_errors_and_orders) {
    static const struct {
        const char *method;
        double error[2]; // at N = 128 and 256, to two digits; 0 if not known
        double least_order;
    } rows[] = {
        {"scheme=RBF-ENO k=2", {3.9e-5, 4.4e-6}, 2.9},
        {"scheme=RBF-WENO-JS k=2", {0, 0}, 2.9},
        {"scheme=WENO-JS k=3", {3.9e-6, 1.2e-7}, 4.9},
        {"scheme=RBF-WENO-JS k=3", {2.9e-6, 6.2e-8}, 4.9},
    };
    for (int row = 0; row < COUNT_OF(rows); row++) {
        double error[2];
        for (int i = 0; i < 2; i++) {
            const double expected = rows[row].error[i];
            error[i] = l1_error(RUN("vortex", "%s N=%d", rows[row].method, 128 << i));
            if (expected > 0) {
                CHECK_NEAR(error[i], expected, 0.05 * pow(10, floor(log10(expected))));
            }
        }
        CHECK(log2(error[0] / error[1]) > rows[row].least_order, "%s: order %.2f", rows[row].method,
              log2(error[0] / error[1]));
    }
}

// Where, coming from the right, the density of a row first passes halfway up the incident shock.
static double shock_position(const Result *result, int64_t j) {
    const double level = (1.4 + 8) / 2;
    int64_t i = result->nx - 1;
    while (i > 0 && value_at(result, i, j, 0) < level) {
        i--;
    }
    const double behind = value_at(result, i, j, 0);
    return grid_point(&result->c->problem.grid, 0, i) +
           grid_spacing(&result->c->problem.grid, 0) * (behind - level) /
               (behind - value_at(result, i + 1, j, 0));
}

static double mean_density(const Result *result) {
    double sum = 0;
    for (int64_t cell = 0; cell < result->nx * result->ny; cell++) {
        sum += value_at(result, cell, 0, 0);
    }
    return sum / (double)(result->nx * result->ny);
}

TEST(the_double_mach_reflection_finishes_with_every_method_of_the_paper) {
    for (int run = 0; run < 2 * PAPER_METHODS; run++) {
        const bool fine = run >= PAPER_METHODS;
        Result result =
            RUN("double_mach", "%s N=%d", method_text(run % PAPER_METHODS).text, fine ? 320 : 160);
        const bool like_the_prototype = fine && result.c->method.faces.k == 3;
        const double dx = grid_spacing(&result.c->problem.grid, 0);
        assert_true(solver_progress(result.solver)->t == 0.2);
        CHECK_RELATIVE(mean_density(&result), 7.858, like_the_prototype ? 0.001 : 0.005);
        CHECK_NEAR(shock_position(&result, 0), 2.78, like_the_prototype ? dx : 3 * dx);
        CHECK_NEAR(shock_position(&result, result.ny - 1), 3.05, dx);
        release(&result);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_vortex_has_the_expected_errors_and_orders),
        cmocka_unit_test(the_double_mach_reflection_finishes_with_every_method_of_the_paper),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
