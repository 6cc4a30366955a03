// The third axis: against 1D, against exact solutions, and against mirrored and turned copies.
#include "support.h"

typedef struct {
    char text[900];
} Data;

// Waves and jumps as functions of x, y and z, which are given as spellings. `names` are the fields
// that get the three velocities, and `flipped` is the one that changes sign, or -1.
static Data random_gas(uint64_t seed, const char *const place[3], const char *names, int flipped) {
    char wave[5][150];
    for (int f = 0; f < 5; f++) {
        double r[5];
        for (int i = 0; i < 5; i++) {
            r[i] = random_number(&seed);
        }
        snprintf(wave[f], sizeof wave[f],
                 "%s(sin(%.3f*(%s)+%.3f*(%s)+%.3f*(%s))+(%s>%.3f)*(%s<%.3f))",
                 f == flipped + 1 && f > 0 ? "-" : "", 4 * r[0], place[0], 4 * r[1], place[1],
                 4 * r[2], place[2], place[f % 3], r[3] / 2, place[(f + 1) % 3], r[4] / 2);
    }
    Data data;
    snprintf(
        data.text, sizeof data.text,
        "{'equation':'euler','domain':[[-1,1],[-1,1],[-1,1]],'T':1,'N':8,'bc':'wall','max_steps':6,"
        "'ic':{'rho':'1.2+%s','%c':'%s','%c':'%s','%c':'%s','p':'1.1+%s'}}",
        wave[0], names[0], wave[1], names[1], wave[2], names[2], wave[3], wave[4]);
    return data;
}

static const char *const plain[] = {"x", "y", "z"};

static double value_in(const Result *result, Index cell, int field) {
    return result
        ->values[box_number(grid_box(&result->c->problem.grid), cell) * result->fields + field];
}

static const char *variant(int index) {
    static const char *const variants[] = {"bc=wall", "alpha=local bc=periodic",
                                           "reconstruction=component bc=outflow",
                                           "alpha=local bc=dirichlet", "bc=open"};
    return variants[index % COUNT_OF(variants)];
}

TEST(sod_along_each_axis_is_the_1d_result) {
    for (int run = 0; run < 3 * METHODS; run++) {
        const int axis = run % 3;
        const MethodText method = method_text(run / 3);
        Result line = RUN("sod", "N=40 T=0.1 dt=0.004 alpha=2.5 weno_epsilon=1e-6 %s", method.text);
        Result box = RUN("explosion_3d",
                         "domain=[[-0.5,0.5],[-0.5,0.5],[-0.5,0.5]] N=%dx%dx%d ic.0.where=%s<0 "
                         "T=0.1 dt=0.004 alpha=2.5 weno_epsilon=1e-6 %s",
                         axis == 0 ? 40 : 5, axis == 1 ? 40 : 5, axis == 2 ? 40 : 5, plain[axis],
                         method.text);
        for (int64_t i = 0; i < 40; i++) {
            Index cell = {{1, 2, 4}};
            cell.of[axis] = i;
            CHECK_NEAR(value_in(&box, cell, 0), value_at(&line, i, 0, 0), 1e-12);
            CHECK_NEAR(value_in(&box, cell, 1 + axis), value_at(&line, i, 0, 1), 1e-12);
            CHECK_NEAR(value_in(&box, cell, 4), value_at(&line, i, 0, 2), 1e-12);
        }
        release(&line);
        release(&box);
    }
}

TEST(an_oblique_wave_in_an_uneven_box_converges_at_the_design_order) {
    static const char *const problems[] = {
        "ic={\"rho\":\"2+sin(pi*(2*x+y+4*z-3*t))\",\"u\":1,\"v\":-1,\"w\":0.5,\"p\":1} "
        "exact.rho=2+sin(pi*(2*x+y+4*z-3*t)) bc=periodic",
        "equation=advection velocity=[1,-1,0.5] ic=sin(pi*(2*x+y+4*z-3*t)) bc=dirichlet",
        "equation=burgers alpha=4 ic=2+sin(pi*(2*x+y+4*z-t)) exact=2+sin(pi*(2*x+y+4*z-t)) "
        "source=(7*u-1)*pi*cos(pi*(2*x+y+4*z-t)) bc=periodic"};
    for (int i = 0; i < COUNT_OF(problems); i++) {
        double error[2];
        for (int n = 1; n <= 2; n++) {
            error[n - 1] = l1_error(
                RUN("explosion_3d",
                    "domain=[[0,1],[0,2],[0,0.5]] N=%dx%dx%d T=0.004 dt=0.001 scheme=UPWIND %s",
                    16 * n, 20 * n, 18 * n, problems[i]));
        }
        CHECK(log2(error[0] / error[1]) > 4.85, "order %.2f", log2(error[0] / error[1]));
    }
}

TEST(a_mirror_image_is_exact) {
    for (int run = 0; run < METHODS; run++) {
        const int axis = run % 3;
        const char *place[] = {"x", "y", "z"};
        place[axis] = (const char *[]){"-x", "-y", "-z"}[axis];
        Result a = RUN(random_gas((uint64_t)run, plain, "uvw", -1).text, "N=9x6x7 %s %s",
                       variant(run), method_text(run).text);
        Result b = RUN(random_gas((uint64_t)run, place, "uvw", axis).text, "N=9x6x7 %s %s",
                       variant(run), method_text(run).text);
        const Box box = grid_box(&a.c->problem.grid);
        for (int64_t n = 0; n < 5 * box_size(box); n++) {
            const int f = (int)(n % 5);
            Index image = box_cell(box, n / 5);
            image.of[axis] = box.count[axis] - 1 - image.of[axis];
            CHECK(a.values[n] == (f == 1 + axis ? -1 : 1) * value_in(&b, image, f), "%s", b.label);
        }
        release(&a);
        release(&b);
    }
}

TEST(turning_the_axes_changes_only_round_off) {
    for (int run = 0; run < METHODS; run++) {
        Result a = RUN(random_gas((uint64_t)run, plain, "uvw", -1).text,
                       "N=32x6x7 gravity=[0.3,0,-1] %s %s", variant(run), method_text(run).text);
        Result b = RUN(random_gas((uint64_t)run, (const char *[]){"z", "x", "y"}, "wuv", -1).text,
                       "N=6x7x32 gravity=[0,-1,0.3] %s %s", variant(run), method_text(run).text);
        const Box box = grid_box(&a.c->problem.grid);
        // ENO's choices between equal differences hang on round-off.
        for (int64_t n = 0; n < box_size(box) && !strstr(method_text(run).text, "=ENO") &&
                            !strstr(method_text(run).text, "-ENO");
             n++) {
            const Index cell = box_cell(box, n);
            CHECK_NEAR(value_in(&b, (Index){{cell.of[1], cell.of[2], cell.of[0]}}, 0),
                       value_in(&a, cell, 0), 1e-10);
        }
        release(&a);
        release(&b);
    }
}

TEST(threads_change_nothing_and_the_limiter_conserves) {
    static const char settings[] = "N=35x12x13 ic.0.p=1e5 ic.1.p=1e-6 max_steps=40 bc=wall "
                                   "reconstruction=component scheme=WENO-Z";
    Result one = RUN("explosion_3d", "%s", settings);
    Result three = RUN("explosion_3d", "%s threads=3", settings);
    assert_true(solver_progress(one.solver)->limited_cells > 0);
    assert_memory_equal(one.values, three.values, sizeof(double[35 * 12 * 13][5]));
    for (int f = 0; f < 5; f += 4) {
        CHECK_RELATIVE(solver_totals(one.solver).of[f], solver_initial_totals(one.solver).of[f],
                       1e-14);
    }
    release(&one);
    release(&three);
}

TEST(an_atmosphere_along_z_stays_and_bounds_hold) {
    static const char air[] = "N=4x5x30 T=1 bc=wall gravity=[0,0,-1] exact.rho=exp(-z) "
                              "ic={\"rho\":\"exp(-z)\",\"u\":0,\"v\":0,\"w\":0,\"p\":\"exp(-z)\"}";
    CHECK_NEAR(error_in(NORM_LINF, RUN("explosion_3d", "%s", air)), 0, 1e-5);
    CHECK_NEAR(error_in(NORM_LINF, RUN("explosion_3d", "%s equilibrium=ic", air)), 0, 0);
    Result ball = RUN("explosion_3d",
                      "equation=advection N=12 T=1 k=2 bc=periodic ic=x^2+y^2+z^2<0.5 bounds=true");
    for (int n = 0; n < 12 * 12 * 12; n++) {
        CHECK_NEAR(ball.values[n], 0.5, 0.5 + 1e-14);
    }
    release(&ball);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sod_along_each_axis_is_the_1d_result),
        cmocka_unit_test(an_oblique_wave_in_an_uneven_box_converges_at_the_design_order),
        cmocka_unit_test(a_mirror_image_is_exact),
        cmocka_unit_test(turning_the_axes_changes_only_round_off),
        cmocka_unit_test(threads_change_nothing_and_the_limiter_conserves),
        cmocka_unit_test(an_atmosphere_along_z_stays_and_bounds_hold),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
