// The public interface, through the shared library.
#include "support.h"

#include "rbfweno/rbfweno.h"

#include <locale.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

TEST(a_case_is_loaded_run_and_read_back) {
    rbfweno_simulation *simulation = NULL;
    const char *const overrides[] = {"N=12x6", "T=0.5", NULL};
    assert_int_equal(
        rbfweno_load_text(
            "{\"equation\": \"advection\", \"domain\": [[0, 2], [0, 1]], \"bc\": \"dirichlet\","
            " \"ic\": \"x + 2*y - 3*t\", \"N\": 8, \"T\": 9}",
            overrides, &simulation, NULL),
        RBFWENO_OK);
    assert_int_equal(rbfweno_run(simulation, NULL), RBFWENO_OK);
    assert_true(rbfweno_time(simulation) == 0.5 && rbfweno_steps(simulation) == 15);
    assert_true(rbfweno_points(simulation, 0) == 12 && rbfweno_points(simulation, 1) == 6);
    double columns[3][72];
    for (int i = 0; i < 3; i++) {
        assert_int_equal(
            rbfweno_read(simulation, (const char *[]){"x", "y", "u"}[i], columns[i], 72, NULL),
            RBFWENO_OK);
    }
    CHECK_NEAR(columns[0][13], 0.25, 1e-15);
    for (int i = 0; i < 72; i++) {
        CHECK_NEAR(columns[2][i], columns[0][i] + 2 * columns[1][i] - 1.5, 1e-13);
    }
    assert_string_equal(rbfweno_version(), RBFWENO_VERSION);
    double norms[3];
    assert_int_equal(rbfweno_errors(simulation, "u", norms, NULL), RBFWENO_OK);
    CHECK_NEAR(norms[2], 0, 1e-13);
    rbfweno_free(simulation);
}

TEST(failures_come_back_with_a_status_and_a_message) {
    rbfweno_simulation *simulation = NULL;
    rbfweno_error error;
    double values[6] = {0};
    assert_int_equal(rbfweno_load("cases/missing.json", NULL, &simulation, &error),
                     RBFWENO_SYSTEM_ERROR);
    assert_null(simulation);
    assert_int_equal(rbfweno_reconstruct(NULL, values, 5, values, NULL, &error), RBFWENO_BAD_INPUT);
    assert_int_equal(rbfweno_reconstruct(&(rbfweno_method){.k = 4}, values, 6, NULL, NULL, &error),
                     RBFWENO_BAD_INPUT);
    assert_string_equal(
        error.message,
        "k: expected 2 or 3 for RBF-WENO-JS, got 4; the RBF scheme with that k is RBF-FIT");

    assert_int_equal(rbfweno_load_text("{\"equation\": \"euler\", \"domain\": [0, 1], \"bc\": "
                                       "\"wall\", \"N\": 800, \"T\": 1, \"dt\": 0.01,"
                                       " \"ic\": {\"rho\": 1, \"u\": 0.5, \"p\": 1}}",
                                       NULL, &simulation, &error),
                     RBFWENO_OK);
    assert_int_equal(rbfweno_run(simulation, &error), RBFWENO_BREAKDOWN);
    assert_non_null(strstr(error.message, "step 1"));
    assert_int_equal(rbfweno_read(simulation, "rho", values, 6, &error), RBFWENO_BAD_INPUT);
    assert_string_equal(error.message, "room for 6 values, but there are 800");
    assert_int_equal(rbfweno_errors(simulation, "rho", values, &error), RBFWENO_BAD_INPUT);
    rbfweno_free(simulation);
}

// As under gfortran's -ffpe-trap=invalid,zero. On flat data the kernels find 0/0, and discard it.
TEST(a_host_may_trap_floating_point_exceptions) {
#ifdef __SSE2__
    const double flat[] = {2, 2, 2, 2, 2, 2};
    double face = 0;
    rbfweno_simulation *simulation = NULL;
    assert_int_equal(rbfweno_load_text("{\"equation\": \"advection\", \"domain\": [-1, 1], \"bc\": "
                                       "\"periodic\", \"ic\": \"x < 0\", \"N\": 50, \"T\": 0.1}",
                                       NULL, &simulation, NULL),
                     RBFWENO_OK);
    const unsigned quiet = _MM_GET_EXCEPTION_MASK();
    const unsigned trapping = quiet & ~(unsigned)(_MM_MASK_INVALID | _MM_MASK_DIV_ZERO);
    _MM_SET_EXCEPTION_MASK(trapping);
    const rbfweno_status reconstructed = rbfweno_reconstruct(NULL, flat, 6, &face, NULL, NULL);
    const rbfweno_status ran = rbfweno_run(simulation, NULL);
    const unsigned after = _MM_GET_EXCEPTION_MASK();
    _MM_SET_EXCEPTION_MASK(quiet);
    assert_true(reconstructed == RBFWENO_OK && face == 2 && ran == RBFWENO_OK);
    assert_int_equal(after, trapping);
    rbfweno_free(simulation);
#else
    skip();
#endif
}

static bool run_on_threads(void) {
    rbfweno_simulation *simulation = NULL;
    const bool ok =
        rbfweno_load_text("{\"equation\": \"burgers\", \"domain\": [0, 1], \"bc\": \"periodic\", "
                          "\"ic\": \"x\", \"N\": 90000, \"T\": 1e-5}",
                          NULL, &simulation, NULL) == RBFWENO_OK &&
        rbfweno_run(simulation, NULL) == RBFWENO_OK;
    rbfweno_free(simulation);
    return ok;
}

TEST(a_host_may_fork_after_a_run) {
    assert_true(run_on_threads());
    const pid_t child = fork();
    if (child == 0) {
        alarm(60);
        _exit(!run_on_threads());
    }
    int status = -1;
    waitpid(child, &status, 0);
    assert_int_equal(status, 0);
}

int main(void) {
    setlocale(LC_ALL, ""); // as many hosts do; test_command_line.py runs this with a decimal comma
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_case_is_loaded_run_and_read_back),
        cmocka_unit_test(failures_come_back_with_a_status_and_a_message),
        cmocka_unit_test(a_host_may_trap_floating_point_exceptions),
        cmocka_unit_test(a_host_may_fork_after_a_run),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
