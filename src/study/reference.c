#include "study/reference.h"

#include "base/file.h"
#include "base/number.h"
#include "case/table_file.h"
#include "output/figure.h"
#include "solution/cursor.h"

#include <string.h>

bool solution_table(Solution solution, Table *table, Error *error) {
    const Case *c = solution.c;
    const Box box = grid_box(&c->problem.grid);
    bool given[MAX_FIELDS];
    for (int f = 0; f < MAX_FIELDS; f++) {
        given[f] = f < c->problem.equation->fields;
    }
    if (!table_create(table, c->problem.grid.axes, box, given, error)) {
        return false;
    }
    Cursor cursor;
    int64_t number = 0;
    for (cursor_over_box(&cursor, solution, box, 0); cursor_next(&cursor); number++) {
        for (int axis = 0; axis < c->problem.grid.axes; axis++) {
            table->coordinates[axis][cursor.index.of[axis]] = cursor.position[axis];
        }
        for (int f = 0; f < c->problem.equation->fields; f++) {
            table->values[f][number] = cursor.value[f];
        }
    }
    return true;
}

// The case file, with the overrides that define the problem, and then its own settings.
static bool run_reference(const Case *c, const Text *source, Overrides overrides,
                          const TextList *settings, BatchOptions options, Reference *reference,
                          Error *error) {
    char final_time[40]; // as a number, since a formula may use dx
    snprintf(final_time, sizeof final_time, "T=%s", number_text(c->problem.final_time).text);
    const char *items[2 * VARIABLE_LIMIT] = {"output=null", "reference=null", "max_steps=null",
                                             "exact=none", final_time};
    int count = 5;
    for (int i = 0; i < overrides.count; i++) {
        KeyInfo key;
        items[count] = overrides.items[i];
        count += case_key_of_override(items[count], &key) && key.defines_problem &&
                 strcmp(key.name, "exact") != 0 && strcmp(key.name, "reference") != 0 &&
                 strcmp(key.name, "T") != 0;
    }
    FOR_EACH_TEXT (setting, settings) {
        items[count++] = setting;
    }
    Run run = {.keep = true};
    overrides.count = count;
    overrides.items = items;
    bool ok = case_parse_stored(source, overrides, &run.c, error);
    if (ok) {
        snprintf(reference->name, sizeof reference->name, "%s, k=%d, N=%s",
                 run.c->method.faces.scheme->name, run.c->method.faces.k,
                 grid_text(&run.c->problem.grid).text);
        run_alone(&run, options);
        *error = run.error;
        reference->inflections = run.worst.inflections;
        ok = !run_failed(&run) &&
             (!run.solver || solution_table(run_solution(&run), &reference->table, error));
    }
    run_free(&run);
    return ok || FAIL_WITHIN(error, "the reference run");
}

bool reference_find(const Case *c, const Text *source, Overrides overrides, BatchOptions options,
                    Reference *reference, Error *error) {
    if (c->reference_kind == REFERENCE_RUN) {
        return run_reference(c, source, overrides, &c->reference_settings, options, reference,
                             error);
    }
    const char *path = text_string(&c->reference_settings);
    snprintf(reference->name, sizeof reference->name, "%s", file_name_of(path));
    double t = c->problem.final_time;
    const bool ok =
        table_read(path, &c->problem, overrides.read_snapshot, &reference->table, &t, error) &&
        (fabs(t - c->problem.final_time) <= 1e-9 * t ||
         BAD_INPUT(error, "it is at t = %.9g, but T is %.9g", t, c->problem.final_time));
    return ok || FAIL_WITHIN(error, "reference: %s", path);
}

// As fine as a few seconds allow, but at least so fine that the error at a shock is small. With
// viscosity the steps multiply too fast, and the solution is smooth.
static int64_t refinement(const Problem *p) {
    const Grid *grid = &p->grid;
    if (p->physics.viscosity) {
        return grid->axes == 1 ? 4 : 2;
    }
    const double work = grid_cells(grid) * (double)grid->n[0];
    const double affordable = floor(pow(1.6e7 / work, 1.0 / (grid->axes + 1)));
    return (int64_t)(grid->axes == 1 ? fmax(4, fmin(affordable, 16))
                                     : fmax(work > 2e7 ? 2 : 3, fmin(affordable, 6)));
}

// A `cautious` run takes a scheme that finds the entropy solution for any flux that we have tried.
static bool run_default(const Case *c, int64_t halves, bool cautious, const Text *source,
                        Overrides overrides, BatchOptions options, Reference *reference,
                        Error *error) {
    static const char method[] =
        "alpha=local\0integrator=SSP-RK104\0CFL=1.2\0reconstruction=null\0"
        "weno_epsilon=null\0weno_power=null\0rbf_switch=null\0bounds=null\0positivity=null";
    Grid grid = c->problem.grid;
    for (int axis = 0; axis < grid.axes; axis++) {
        grid.n[axis] = grid.n[axis] * halves / 2;
    }
    TextList settings = {0};
    text_add_bytes(&settings, method, sizeof method);
    text_printf(&settings, "N=%s%cscheme=%s%ck=%d%c", grid_text(&grid).text, '\0',
                cautious ? "WENO-JS" : "WENO-Z", '\0',
                cautious ? 2 : (int)max_index(3, c->method.faces.k), '\0');
    const bool ok = text_check(&settings, error) &&
                    run_reference(c, source, overrides, &settings, options, reference, error);
    text_free(&settings);
    return ok;
}

bool reference_by_default(const Case *c, const Text *source, Overrides overrides,
                          BatchOptions options, Reference *reference, Error *error) {
    const int64_t factor = refinement(&c->problem);
    Reference coarser = {.name = ""};
    bool ok = run_default(c, factor, false, source, overrides, options, &coarser, error);
    const bool cautious = coarser.inflections > 1;
    if (ok && cautious) {
        table_free(&coarser.table);
        ok = run_default(c, factor, true, source, overrides, options, &coarser, error);
    }
    ok = ok && run_default(c, 2 * factor, cautious, source, overrides, options, reference, error);
    const Box box = grid_box(&c->problem.grid);
    for (int64_t n = 0; ok && reference->table.axes > 0 && n < box_size(box); n++) {
        const Point point = grid_place(&c->problem.grid, box_cell(box, n), 0);
        reference->doubt +=
            fmax(0, fabs(table_value(&reference->table, chosen_field(c), point.position) -
                         table_value(&coarser.table, chosen_field(c), point.position))) /
            grid_cells(&c->problem.grid);
    }
    table_free(&coarser.table);
    return ok;
}
