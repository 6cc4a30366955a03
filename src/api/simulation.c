// Loading, running and reading back a case through the public interface.
#include "api/status.h"
#include "base/file.h"
#include "base/names.h"
#include "solution/cursor.h"
#include "solution/norms.h"

#include <fenv.h>
#include <locale.h>
#include <omp.h>
#include <stdlib.h>

struct rbfweno_simulation {
    Case *c;
    Solver *solver;
};

const char *rbfweno_version(void) {
    return RBFWENO_VERSION;
}

// The host program may have set a locale with a decimal comma, so this thread leaves it meanwhile.
static bool set_up(const Text *bytes, const char *folder, const char *const *overrides,
                   rbfweno_simulation *made, Error *error) {
    Overrides list = {.items = overrides, .folder = folder};
    while (overrides && overrides[list.count]) {
        list.count++;
    }
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain) {
        return OUT_OF_MEMORY(error);
    }
    const locale_t host = uselocale(plain);
    fenv_t traps;
    feholdexcept(&traps); // a formula computes both arms of a choice
    const bool ok = case_parse(bytes, list, &made->c, error) &&
                    case_solver(made->c, (SolverOptions){SINGLE_RANK, 0}, &made->solver, error) &&
                    exact_check(made->c, error);
    fesetenv(&traps);
    uselocale(host);
    freelocale(plain);
    return ok;
}

// Takes over `bytes`, which are valid if `ok`; otherwise `cause` says why not.
static rbfweno_status load(bool ok, Text *bytes, const char *folder, const char *const *overrides,
                           Error *cause, rbfweno_simulation **simulation, rbfweno_error *error) {
    rbfweno_simulation *made = calloc(1, sizeof *made);
    ok = ok && (made || OUT_OF_MEMORY(cause)) && set_up(bytes, folder, overrides, made, cause);
    text_free(bytes);
    if (!ok) {
        rbfweno_free(made);
    }
    *simulation = ok ? made : NULL;
    return publish(ok, cause, error);
}

rbfweno_status rbfweno_load(const char *path, const char *const *overrides,
                            rbfweno_simulation **simulation, rbfweno_error *error) {
    Text bytes = {0};
    Error cause;
    const bool ok =
        path ? case_read_file(path, &bytes, &cause) : BAD_INPUT(&cause, "the path is NULL");
    const Folder folder = folder_of(ok ? path : "");
    return load(ok, &bytes, *folder.text ? folder.text : NULL, overrides, &cause, simulation,
                error);
}

rbfweno_status rbfweno_load_text(const char *json, const char *const *overrides,
                                 rbfweno_simulation **simulation, rbfweno_error *error) {
    Text bytes = {0};
    Error cause;
    text_add(&bytes, json ? json : "");
    return load(text_check(&bytes, &cause), &bytes, NULL, overrides, &cause, simulation, error);
}

void rbfweno_free(rbfweno_simulation *simulation) {
    if (simulation) {
        solver_free(simulation->solver);
        case_free(simulation->c);
        free(simulation);
    }
}

rbfweno_status rbfweno_run(rbfweno_simulation *simulation, rbfweno_error *error) {
    Error cause;
    fenv_t host;
    feholdexcept(&host); // the solver computes values such as 0/0, and discards them
    const bool ok = solver_run(simulation->solver, &cause);
    fesetenv(&host);
    if (solver_threads(simulation->solver) > 1) {
        omp_pause_resource_all(
            omp_pause_soft); // a forked child would wait for idle threads for ever
    }
    return publish(ok, &cause, error);
}

double rbfweno_time(const rbfweno_simulation *simulation) {
    return solver_progress(simulation->solver)->t;
}

int64_t rbfweno_steps(const rbfweno_simulation *simulation) {
    return solver_progress(simulation->solver)->steps;
}

size_t rbfweno_points(const rbfweno_simulation *simulation, int axis) {
    return axis >= 0 && axis < MAX_AXES
               ? (size_t)grid_output_points(&simulation->c->problem.grid, axis)
               : 0;
}

// Fields come first, then the first `axes` coordinates.
static bool find_column(const Case *c, const char *name, int axes, int *index, Error *error) {
    const int fields = c->problem.equation->fields;
    const char *names[MAX_FIELDS + MAX_AXES];
    for (int i = 0; i < fields + axes; i++) {
        names[i] = i < fields ? c->problem.equation->primitive[i] : axis_name(i - fields);
    }
    return name_choose("column", name ? name : "", names, fields + axes, index, error);
}

rbfweno_status rbfweno_read(const rbfweno_simulation *simulation, const char *column,
                            double *values, size_t capacity, rbfweno_error *error) {
    const Case *c = simulation->c;
    const size_t needed = (size_t)box_size(grid_output_box(&c->problem.grid));
    Error cause;
    int index = 0;
    const bool ok = find_column(c, column, c->problem.grid.axes, &index, &cause) &&
                    (capacity >= needed ||
                     BAD_INPUT(&cause, "room for %zu values, but there are %zu", capacity, needed));
    Cursor cursor;
    for (cursor_over(&cursor, solution_now(c, simulation->solver), NULL, 0);
         ok && cursor_next(&cursor);) {
        *values++ = index < c->problem.equation->fields
                        ? cursor.value[index]
                        : cursor.position[index - c->problem.equation->fields];
    }
    return publish(ok, &cause, error);
}

rbfweno_status rbfweno_errors(const rbfweno_simulation *simulation, const char *field,
                              double norms[3], rbfweno_error *error) {
    const Errors errors = errors_of(simulation->c, simulation->solver);
    Error cause;
    int index = 0;
    const bool ok =
        find_column(simulation->c, field, 0, &index, &cause) &&
        (errors.known[index] || BAD_INPUT(&cause, "the exact solution of %s is not known", field));
    for (int norm = 0; ok && norm < NORM_COUNT; norm++) {
        norms[norm] = errors.norms[index].of[norm];
    }
    return publish(ok, &cause, error);
}
