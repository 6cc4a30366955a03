// The shape of a solution: the same in any units, within its bounds, and whole along a shock.
#include "support.h"

#include <stdio.h>
#include <string.h>

#define PULSE                                                                                      \
    "{'equation':'advection','domain':[0,1],'ic':'abs(x-0.5)<0.2','bc':'periodic','N':100,'T':1}"

// After Quirk, Int. J. Numer. Meth. Fluids 18 (1994): one column is disturbed in alternate rows.
#define ODD_EVEN                                                                                   \
    "{'equation':'euler','gamma':'5/3','domain':[[0,1],[0,0.03125]],'N':[128,4],'T':0.4,'ic':["    \
    "{'where':'x<0.4&&x>0.4-dx&&mod(floor(y/dy),2)==1','rho':3.557,'u':-0.406,'v':0,'p':25.54},"   \
    "{'where':'x<0.4','rho':3.692,'u':-0.625,'v':0,'p':26.85},{'rho':1,'u':-5,'v':0,'p':0.6}],"    \
    "'bc':{'left':'outflow','right':'outflow','bottom':'periodic','top':'periodic'}}"

#define STANDING                                                                                   \
    "{'equation':'euler','gamma':1.4,'domain':[[0,1],[0,0.5]],'N':[24,12],'T':3,'ic':["            \
    "{'where':'x<0.5-dx','rho':'1+1e-3*sin(1234*y*y+77*x)','u':6,'v':0,'p':'1/1.4'},"              \
    "{'where':'x<0.5','rho':2.28,'u':2.9,'v':0,'p':8},{'rho':'216/41','u':'41/36','v':0,'p':'251/" \
    "8.4'}],"                                                                                      \
    "'bc':{'left':{'type':'dirichlet','rho':1},'right':'dirichlet','bottom':'periodic','top':'"    \
    "periodic'}}"

static Range range_of(const Result *result) {
    Range range = EMPTY_RANGE;
    for (int64_t cell = 0; cell < result->nx * result->ny; cell++) {
        range = range_with(range, value_at(result, cell, 0, 0));
    }
    return range;
}

// The first field of `other` must be offset + scale times that of `plain`. Releases `other`.
static void check_shape(const Result *plain, Result other, double offset, double scale,
                        double tolerance) {
    for (int64_t cell = 0; cell < plain->nx * plain->ny; cell++) {
        const double gap =
            (value_at(&other, cell, 0, 0) - offset) / scale - value_at(plain, cell, 0, 0);
        CHECK(fabs(gap) < tolerance, "%s: off by %g", other.label, gap);
    }
    release(&other);
}

static void check_rows_agree(Result result, double tolerance) {
    for (int64_t cell = 0; cell < result.nx * result.ny; cell++) {
        const double gap =
            value_at(&result, cell, 0, 0) - value_at(&result, cell % result.nx, 0, 0);
        CHECK(fabs(gap) < tolerance, "%s: rows differ by %g", result.label, gap);
    }
    release(&result);
}

TEST(a_scalar_s_shape_depends_on_no_unit_or_offset) {
    Result plain = RUN(PULSE, " ");
    CHECK_NEAR(range_of(&plain).high, 1, 1e-3);
    check_shape(&plain, RUN(PULSE, "ic=1e-3*(abs(x-0.5)<0.2)"), 0, 1e-3, 1e-10);
    check_shape(&plain, RUN(PULSE, "ic=300+1e-3*(abs(x-0.5)<0.2)"), 300, 1e-3, 1e-7);
    check_shape(&plain, RUN(PULSE, "ic=1e150*(abs(x-0.5)<0.2) velocity=1e-20 T=1e20"), 0, 1e150,
                1e-10);
    check_shape(&plain, RUN(PULSE, "ic=1e-150*(abs(x-0.5)<0.2)"), 0, 1e-150, 1e-10);
    Result given = RUN(PULSE, "ic=1e-3*(abs(x-0.5)<0.2) weno_epsilon=1e-6");
    assert_true(range_of(&given).high > 1.05e-3); // a given epsilon is absolute
    release(&given);
    release(&plain);
}

TEST(nor_does_a_gas_s) {
    static const double units[][3] = {{1.67e-24, 1e6, 3e18},
                                      {1e40, 1e-3, 1e-9}}; // density, speed, length
    for (int run = 0; run < METHODS; run++) {
        Result results[3];
        for (int i = 0; i < 3; i++) {
            const double *unit = i ? units[i - 1] : (const double[]){1, 1, 1};
            const double p = unit[0] * unit[1] * unit[1];
            results[i] =
                RUN("sod",
                    "domain=[[%g,%g],[0,%g]] N=[40,6] T=%.17g ic.left.rho=%.17g "
                    "ic.left.p=%.17g*(1+0.1*sin(5*y/ymax+x/xmax)) ic.left.v=%g ic.right.rho=%.17g "
                    "ic.right.p=%.17g ic.right.v=0 reconstruction=%s %s",
                    -unit[2], unit[2], unit[2], 0.2 * unit[2] / unit[1], unit[0], p, 0.3 * unit[1],
                    unit[0] / 8, p / 10, run % 3 ? "characteristic" : "component",
                    method_text(run).text);
        }
        // ENO's choices between equal differences hang on round-off.
        const double tolerance =
            strstr(method_text(run).text, "WENO") || strstr(method_text(run).text, "FIT") ? 1e-6
                                                                                          : 1e-2;
        check_shape(&results[0], results[1], 0, units[0][0], tolerance);
        check_shape(&results[0], results[2], 0, units[1][0], tolerance);
        release(&results[0]);
    }
}

TEST(a_weak_shock_tube_does_not_ring) {
    Result result = RUN("sod", "ic.right.rho=0.999 ic.right.p=0.999");
    CHECK_RELATIVE(total_variation(&result), 1e-3, 0.01);
    release(&result);
}

TEST(shocks_along_the_grid_stay_whole) {
    static const char *const settings[] = {"",
                                           "alpha=local",
                                           "alpha=8",
                                           "reconstruction=component",
                                           "scheme=WENO-Z alpha=local",
                                           "scheme=ENO",
                                           "k=2",
                                           "scheme=RBF-FIT",
                                           "scheme=RBF-FIT k=4",
                                           "scheme=RBF-FIT k=5 alpha=local",
                                           "scheme=TENO",
                                           "scheme=WENO-Z k=5",
                                           "scheme=WENO-JS k=4",
                                           "scheme=WENO-M k=5",
                                           "scheme=ENO k=4"};
    for (int i = 0; i < COUNT_OF(settings); i++) {
        check_rows_agree(RUN(ODD_EVEN, "%s", settings[i]), 0.01);
    }
    check_rows_agree(RUN(STANDING, " "), 0.01);
    check_rows_agree(RUN(STANDING, "alpha=local"), 0.01);
}

TEST(bounds_hold_and_conserve) {
    static const char *const settings[] = {
        "N=40 T=10",
        "domain=[[0,1],[0,1]] N=20 ic=hypot(x-0.5,y-0.4)<0.3 velocity=[1,-0.5] threads=2",
        "equation=burgers N=30"};
    for (int run = 0; run < METHODS; run++) {
        Result result = RUN(PULSE, "bounds=true %s %s", settings[run % 3], method_text(run).text);
        assert_true(range_of(&result).low > -1e-14 && range_of(&result).high < 1 + 1e-14);
        CHECK_NEAR(solver_totals(result.solver).of[0], solver_initial_totals(result.solver).of[0],
                   1e-14);
        release(&result);
    }
    Result free = RUN(PULSE, "N=40 T=10 k=2");
    Result loose = RUN(PULSE, "N=40 T=10 k=2 bounds=[-1,1.01]");
    assert_true(range_of(&free).high > 1.03);
    CHECK_NEAR(range_of(&loose).high, 1.005, 0.005 + 1e-14);
    release(&free);
    release(&loose);
}

TEST(bounds_keep_the_order) {
    static const char *const settings[] = {"ic.u=sin(pi*x)^4",
                                           "bc=dirichlet ic.u=(x<t-1)*sin(pi*(x-t+1))^8 T=0.9"};
    for (int i = 0; i < COUNT_OF(settings); i++) {
        CHECK_RELATIVE(
            error_in(NORM_LINF, RUN("advection_sine", "%s dt=dx^(5/3) scheme=WENO-Z bounds=true",
                                    settings[i])),
            error_in(NORM_LINF, RUN("advection_sine", "%s dt=dx^(5/3) scheme=WENO-Z", settings[i])),
            0.3);
    }
}

TEST(the_shipped_blast_has_no_shelf_and_one_alpha_for_all_is_noticed) {
    Result local = RUN("sedov", "N=72");
    Result global = RUN("sedov", "N=72 alpha=global");
    CHECK_NEAR(value_at(&local, 64, 0, 0), 1, 0.01); // at r = 1.075
    assert_true(value_at(&global, 64, 0, 0) > 1.05 &&
                solver_vitals(global.solver).overtaking > 2.5);
    release(&local);
    release(&global);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_scalar_s_shape_depends_on_no_unit_or_offset),
        cmocka_unit_test(nor_does_a_gas_s),
        cmocka_unit_test(a_weak_shock_tube_does_not_ring),
        cmocka_unit_test(shocks_along_the_grid_stay_whole),
        cmocka_unit_test(bounds_hold_and_conserve),
        cmocka_unit_test(bounds_keep_the_order),
        cmocka_unit_test(the_shipped_blast_has_no_shelf_and_one_alpha_for_all_is_noticed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
