// Errors and orders of convergence. The expected errors come from an independent prototype.
#include "support.h"

#include <stdio.h>

// The density is monotone between the outer and the star states.
static double exact_variation(const Result *result) {
    Exact exact = exact_at(result->c, result->c->problem.final_time);
    const Riemann gas = exact.tube.gas;
    exact_free(&exact);
    return fabs(gas.outer[0].rho - gas.star[0].rho) + fabs(gas.star[0].rho - gas.star[1].rho) +
           fabs(gas.star[1].rho - gas.outer[1].rho);
}

TEST(shock_tubes_have_the_expected_errors_and_do_not_oscillate) {
    static const struct {
        const char *name;
        int k;
        double error[PAPER_SCHEME_COUNT];
    } rows[] = {
        {"sod", 2, {5.356e-3, 3.918e-3, 4.583e-3, 3.874e-3}},
        {"sod", 3, {3.613e-3, 3.513e-3, 3.066e-3, 3.023e-3}},
        {"lax", 2, {1.781e-2, 1.444e-2, 1.608e-2, 1.407e-2}},
        {"lax", 3, {1.261e-2, 1.244e-2, 1.051e-2, 1.035e-2}},
    };
    for (int row = 0; row < COUNT_OF(rows); row++) {
        for (int s = 0; s < PAPER_SCHEME_COUNT; s++) {
            const Result result =
                RUN(rows[row].name, "k=%d scheme=%s", rows[row].k, schemes[s].name);
            CHECK_RELATIVE(total_variation(&result), exact_variation(&result), 0.004);
            CHECK_RELATIVE(l1_error(result), rows[row].error[s], 0.002);
        }
    }
}

TEST(z_weights_sharpen_sod) {
    const Result result = RUN("sod", "scheme=RBF-WENO-Z");
    CHECK_RELATIVE(total_variation(&result), exact_variation(&result), 0.01);
    CHECK_NEAR(l1_error(result), 2.46e-3, 0.005e-3);
    CHECK_NEAR(l1_error(RUN("sod", "scheme=RBF-WENO-Z alpha=local")), 2.38e-3, 0.005e-3);
}

TEST(the_fit_hardly_rings_on_shock_tubes) {
    for (int i = 0; i < 2; i++) {
        Result result = RUN(i ? "lax" : "sod", "scheme=RBF-FIT");
        CHECK_RELATIVE(total_variation(&result), exact_variation(&result), 0.01);
        release(&result);
    }
}

static double order_between(const char *name, const char *settings, int coarse, int fine) {
    return log(l1_error(RUN(name, "%s N=%d", settings, coarse)) /
               l1_error(RUN(name, "%s N=%d", settings, fine))) /
           log((double)fine / coarse);
}

TEST(rbf_schemes_with_k_2_are_third_order_on_burgers) {
    CHECK_NEAR(l1_error(RUN("burgers_sine", "k=2 CFL=0.1 scheme=RBF-ENO N=640")), 2.1e-7, 0.05e-7);
    // The prototype's two digits, 2.1e-7, cover both schemes; a separate NumPy solver gives this.
    CHECK_NEAR(l1_error(RUN("burgers_sine", "k=2 CFL=0.1 scheme=RBF-WENO-JS N=640")), 2.0478e-7,
               0.0001e-7);
    for (int s = 1; s < PAPER_SCHEME_COUNT; s += 2) {
        CHECK_RELATIVE(
            l1_error(RUN("burgers_sine", "k=2 CFL=0.1 scheme=%s N=1280", schemes[s].name)), 2.5e-8,
            0.02);
        for (int nodes = 0; nodes < 2; nodes++) {
            char settings[64];
            snprintf(settings, sizeof settings, "k=2 scheme=%s grid=%s", schemes[s].name,
                     nodes ? "nodes" : "cells");
            CHECK_NEAR(order_between("burgers_sine", settings, 640, 1280), 3, 0.1);
        }
    }
}

TEST(the_paper_s_switch_costs_accuracy_at_smooth_extrema) {
    const double unswitched =
        l1_error(RUN("advection_sine", "k=2 scheme=RBF-ENO N=320 rbf_switch=none"));
    CHECK_RELATIVE(l1_error(RUN("advection_sine", "k=2 scheme=RBF-ENO N=320 rbf_switch=monotone")) /
                       unswitched,
                   180, 0.03);
    CHECK_RELATIVE(l1_error(RUN("advection_sine", "k=2 scheme=RBF-ENO N=320 rbf_switch=curvature")),
                   unswitched, 0.01);
}

// The RBF correction costs that order again, since eta has a pole where the slope vanishes.
TEST(mapped_and_z_weights_keep_fifth_order_at_a_critical_point) {
    static const struct {
        const char *scheme;
        double order;
    } rows[] = {{"WENO-JS", 3.4}, {"WENO-M", 5}, {"WENO-Z", 5}, {"RBF-WENO-Z", 3.4}};
    for (int i = 0; i < COUNT_OF(rows); i++) {
        const double coarse = error_in(
            NORM_LINF, RUN("critical_point", "scheme=%s weno_power=2 N=160", rows[i].scheme));
        const double fine = error_in(
            NORM_LINF, RUN("critical_point", "scheme=%s weno_power=2 N=320", rows[i].scheme));
        CHECK_NEAR(log2(coarse / fine), rows[i].order, 0.15);
    }
}

TEST(a_manufactured_euler_solution_converges_at_the_design_order) {
    CHECK_NEAR(order_between("manufactured", "scheme=WENO-Z", 24, 48), 5, 0.2);
    assert_true(order_between("manufactured", "scheme=RBF-WENO-JS", 24, 48) >= 5);
    CHECK_NEAR(order_between("manufactured", "scheme=RBF-ENO k=2 CFL=0.4", 24, 48), 3, 0.2);
}

TEST(scalar_laws_converge_in_both_directions_and_in_2d) {
    static const char *const settings[] = {
        "velocity=-1",
        "domain=[[-1,1],[-1,1]] velocity=[1,-0.5] ic.u=sin(pi*x)*cos(pi*y)",
        // Burgers, with a source that depends on the field.
        ("equation=burgers domain=[[-1,1],[-1,1]] ic.u=2+sin(pi*(x+y-t)) exact.u=2+sin(pi*(x+y-t)) "
         "source.u=(2*u-1)*pi*cos(pi*(x+y-t))"),
    };
    for (int i = 0; i < COUNT_OF(settings); i++) {
        char all[256];
        snprintf(all, sizeof all, "%s scheme=RBF-WENO-Z T=0.1 dt=0.1*dx^(5/3)", settings[i]);
        CHECK_NEAR(order_between("advection_sine", all, 24, 48), 5, 0.4);
    }
}

// With the wrong stage times this would be first order.
TEST(stages_see_the_boundary_at_their_own_times) {
    const double order =
        order_between("advection_sine", "bc=dirichlet ic.u=sin(pi*(x-t)) dt=0.5*dx^(5/3)", 40, 80);
    CHECK(order > 4, "order %.2f", order);
}

TEST(gravity_accelerates_a_uniform_gas_and_holds_up_an_atmosphere) {
    Result fall =
        RUN("kelvin_helmholtz", "N=8 T=0.5 gravity=[2,-1] ic={\"rho\":3,\"u\":0,\"v\":0,\"p\":1}");
    CHECK_NEAR(value_at(&fall, 3, 3, 1), 1, 1e-13);
    CHECK_NEAR(value_at(&fall, 3, 3, 2), -0.5, 1e-13);
    CHECK_NEAR(value_at(&fall, 3, 3, 3), 1, 1e-13);
    release(&fall);
    CHECK_NEAR(l1_error(RUN("sod", "N=50 gravity=-1 bc=dirichlet exact.rho=exp(-x) "
                                   "ic={\"rho\":\"exp(-x)\",\"u\":0,\"p\":\"exp(-x)\"}")),
               0, 1e-9);
}

TEST(every_splitting_and_basis_solves_sod) {
    static const char *const alphas[] = {"global", "local", "2.5"};
    for (int i = 0; i < 2 * COUNT_OF(alphas); i++) {
        char settings[64];
        snprintf(settings, sizeof settings, "alpha=%s reconstruction=%s", alphas[i / 2],
                 i % 2 ? "component" : "characteristic");
        CHECK_NEAR(order_between("sod", settings, 100, 400), 0.92, 0.12);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shock_tubes_have_the_expected_errors_and_do_not_oscillate),
        cmocka_unit_test(z_weights_sharpen_sod),
        cmocka_unit_test(the_fit_hardly_rings_on_shock_tubes),
        cmocka_unit_test(rbf_schemes_with_k_2_are_third_order_on_burgers),
        cmocka_unit_test(the_paper_s_switch_costs_accuracy_at_smooth_extrema),
        cmocka_unit_test(mapped_and_z_weights_keep_fifth_order_at_a_critical_point),
        cmocka_unit_test(a_manufactured_euler_solution_converges_at_the_design_order),
        cmocka_unit_test(scalar_laws_converge_in_both_directions_and_in_2d),
        cmocka_unit_test(stages_see_the_boundary_at_their_own_times),
        cmocka_unit_test(gravity_accelerates_a_uniform_gas_and_holds_up_an_atmosphere),
        cmocka_unit_test(every_splitting_and_basis_solves_sod),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
