// Round geometries and obstacles.
#include "support.h"

#define BOX                                                                                        \
    "{'equation':'euler','domain':[[0,1],[0,1]],'N':[40,20],'T':0.3,'bc':'wall',"                  \
    "'ic':{'rho':'1+0.3*sin(7*x+y)','u':'sin(5*y)+(x<0.3)','v':'cos(4*x)','p':'1+9*(hypot(x-0.5,"  \
    "y-0.3)<0.2)'}}"

static void check_conserved(Result result, double tolerance) {
    for (int f = 0; f < result.fields; f += result.fields - 1) {
        CHECK_RELATIVE(solver_totals(result.solver).of[f],
                       solver_initial_totals(result.solver).of[f], tolerance);
    }
    release(&result);
}

TEST(a_round_vessel_has_its_volume_conserves_and_leaves_a_gas_at_rest) {
    Result sphere = RUN("sedov_sphere", "N=20 domain=[0,2] ic.p=0.7");
    Result ring = RUN(
        BOX, "geometry=cylindrical domain=[[1,2],[0,3]] ic={\"rho\":1,\"u\":0,\"v\":0,\"p\":0.7}");
    CHECK_RELATIVE(solver_totals(sphere.solver).of[0], 32 * PI / 3, 1e-14);
    CHECK_RELATIVE(solver_totals(ring.solver).of[0], 9 * PI, 1e-14);
    for (int i = 0; i < 20; i++) {
        assert_true(value_at(&sphere, i, 0, 1) == 0 && value_at(&ring, i, 3, 1) == 0);
    }
    release(&sphere);
    release(&ring);
    for (int m = 0; m < METHODS; m++) {
        check_conserved(RUN(BOX, "N=16x12 geometry=cylindrical %s", method_text(m).text), 1e-13);
        check_conserved(
            RUN("sedov_sphere", "N=30 T=2 bc=wall parameters.charge=4*dx %s", method_text(m).text),
            1e-12);
    }
}

TEST(noh_s_plateau_is_reached) {
    for (int power = 2; power <= 3; power++) {
        Result result = RUN("noh", "geometry=%s ic.1.rho=(1+t/x)^%d",
                            power == 3 ? "spherical" : "cylindrical", power - 1);
        for (int i = 60; i < 114; i++) {
            CHECK_RELATIVE(value_at(&result, i, 0, 0), pow(4, power), 0.05);
        }
        release(&result);
    }
}

TEST(sedov_s_front_reaches_its_radius) {
    Result result = RUN("sedov_sphere", "N=180");
    int64_t front = 179;
    while (value_at(&result, front, 0, 0) < 3) {
        front--;
    }
    CHECK_NEAR(grid_point(&result.c->problem.grid, 0, front), 1, 0.01);
    release(&result);
}

TEST(heat_spreads_in_a_sphere) {
    double error[2];
    for (int n = 0; n < 2; n++) {
        error[n] = l1_error(RUN("advection_sine",
                                "N=%d domain=[0,8] geometry=spherical bc=wall velocity=0 "
                                "viscosity=0.25 T=1 ic.u=exp(-x^2) exact=exp(-x^2/2)/2^1.5",
                                40 << n));
    }
    CHECK_NEAR(log2(error[0] / error[1]), 2, 0.15);
}

// The walled domain's cells must reappear from cell (i, j) on. Releases both.
static void check_part(Result walled, Result whole, int64_t i, int64_t j) {
    for (int64_t n = 0; n < walled.nx * walled.ny * walled.fields; n++) {
        const int64_t cell = n / walled.fields;
        const double gap =
            value_at(&whole, i + cell % walled.nx, j + cell / walled.nx, (int)(n % walled.fields)) -
            walled.values[n];
        CHECK(fabs(gap) < 1e-10, "%s: off by %g", whole.label, gap);
    }
    release(&walled);
    release(&whole);
}

TEST(a_solid_along_a_grid_line_is_a_wall) {
    static const char *const variants[] = {"", "alpha=local", "gravity=[1,-2]",
                                           "reconstruction=component integrator=RK4",
                                           "alpha=local source={\"E\":\"rho\"}"};
    for (int m = 0; m < METHODS; m++) {
        char all[200];
        snprintf(all, sizeof all, "max_steps=15 %s %s", method_text(m).text,
                 variants[m % COUNT_OF(variants)]);
        // The spacings are exact, so that ENO meets the same numbers.
        check_part(
            RUN(BOX, "domain=[[0.25,0.75],[0,1]] N=32x16 bc.top=outflow bc.bottom=outflow %s", all),
            RUN(BOX, "N=64x16 solid=abs(x-0.5)>0.25 bc=outflow %s", all), 16, 0);
        check_part(RUN(BOX, "domain=[[0,0.5],[0,0.5]] N=8x16 %s", all),
                   RUN(BOX, "N=16x32 solid=x>0.5||y>0.5 threads=2 %s", all), 0, 0);
    }
    check_part(RUN("dam_break", "domain=[-1,0.5] N=48 T=1 bc=wall bed=0.1*x"),
               RUN("dam_break", "N=64 T=1 bc=wall solid=x>0.5 bed=0.1*x"), 0, 0);
    check_part(RUN("explosion_3d", "domain=[[-1,1],[-1,1],[-1,0.5]] N=8x8x12 bc=wall"),
               RUN("explosion_3d", "N=8x8x16 bc=wall solid=z>0.5"), 0, 0);
}

TEST(a_body_one_cell_thick_leaks_nothing) {
    for (int m = 0; m < METHODS; m++) {
        Result result = RUN(BOX,
                            "N=20 solid=abs(x+y-1.2)<0.01 ic.u=0 ic.v=0 ic.rho=1 "
                            "ic.p=x+y>1.2?1:1+99*(x<0.3) T=0.1 %s",
                            method_text(m).text);
        for (int n = 0; n < 400; n++) {
            const int diagonal = n % 20 + n / 20;
            assert_true(diagonal == 23 ? isnan(value_at(&result, n, 0, 3))
                                       : diagonal < 23 || value_at(&result, n, 0, 3) ==
                                                              value_at(&result, 399, 0, 3));
        }
        assert_true(value_at(&result, 399, 0, 0) == 1);
        check_conserved(result, 1e-13);
    }
}

TEST(scattered_solids_with_narrow_gaps_conserve) {
    for (int m = 0; m < METHODS; m++) {
        check_conserved(
            RUN(BOX, "N=34x14 max_steps=30 bc=%s alpha=local solid=sin(%d*x*x+977*y*y)>0.6 %s",
                m % 2 ? "wall" : "periodic", 700 + m, method_text(m).text),
            1e-13);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_round_vessel_has_its_volume_conserves_and_leaves_a_gas_at_rest),
        cmocka_unit_test(noh_s_plateau_is_reached),
        cmocka_unit_test(sedov_s_front_reaches_its_radius),
        cmocka_unit_test(heat_spreads_in_a_sphere),
        cmocka_unit_test(a_solid_along_a_grid_line_is_a_wall),
        cmocka_unit_test(a_body_one_cell_thick_leaks_nothing),
        cmocka_unit_test(scattered_solids_with_narrow_gaps_conserve),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
