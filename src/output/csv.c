#include "output/csv.h"

#include "base/number.h"
#include "solution/cursor.h"

#include <math.h>

void csv_write_row(FILE *stream, const double *values, int count, const char *missing) {
    char line[MOST_COLUMNS * NUMBER_SIZE];
    int length = 0;
    for (int i = 0; i < count; i++) {
        length += isnan(values[i]) ? snprintf(line + length, NUMBER_SIZE, "%s", missing)
                                   : number_print(values[i], line + length);
        line[length++] = i + 1 < count ? ',' : '\n';
    }
    fwrite(line, 1, (size_t)length, stream);
}

static void write_header(FILE *stream, const Case *c, const Exact *exact) {
    const Equation *equation = c->problem.equation;
    fputs(grid_columns(&c->problem.grid), stream);
    for (int f = 0; f < equation->fields; f++) {
        fprintf(stream, ",%s", equation->primitive[f]);
    }
    for (int f = 0; f < equation->fields; f++) {
        if (exact->known[f]) {
            fprintf(stream, ",%s_%s", equation->primitive[f], exact_word(exact));
        }
    }
    for (int field = 0; c->output.diagnostics && field < equation->fields; field++) {
        for (Wind wind = WIND_PLUS; wind < WIND_COUNT; wind++) {
            char name[24];
            snprintf(name, sizeof name, equation->fields > 1 ? "%s_%d" : "%s",
                     wind == WIND_PLUS ? "plus" : "minus", field + 1);
            for (const char *const *what = rbf_report_names(c->method.faces.scheme); *what;
                 what++) {
                fprintf(stream, ",%s_%s", *what, name);
            }
        }
    }
    for (int i = 0; i < c->output.column_count; i++) {
        fprintf(stream, ",%s", c->quantities.of[c->output.columns[i]].name);
    }
    fputc('\n', stream);
}

static int add_diagnostics(Solution solution, int64_t point, RbfReports *reports, double *row) {
    const Case *c = solution.c;
    int count = 0;
    const int face = solver_inspect_point(solution.solver, point, reports);
    for (int field = 0; field < c->problem.equation->fields; field++) {
        for (Wind wind = WIND_PLUS; wind < WIND_COUNT; wind++) {
            for (int i = 0; rbf_report_names(c->method.faces.scheme)[i]; i++) {
                row[count++] = reports->at[field][wind][face].value[i];
            }
        }
    }
    return count;
}

void csv_write(FILE *stream, Solution solution, const Slice *slice) {
    const Exact *exact = solution.exact;
    Wanted wanted = 0;
    const Case *c = solution.c;
    RbfReports reports;
    Cursor cursor;
    for (int i = 0; i < c->output.column_count; i++) {
        wanted |= wanted_quantity(c->output.columns[i]);
    }
    write_header(stream, c, exact);
    for (cursor_over(&cursor, solution, slice, wanted); cursor_next(&cursor) && !ferror(stream);) {
        double row[MOST_COLUMNS];
        double truth[MAX_FIELDS];
        int count = 0;
        for (int axis = 0; axis < c->problem.grid.axes; axis++) {
            row[count++] = cursor.position[axis];
        }
        for (int f = 0; f < c->problem.equation->fields; f++) {
            row[count++] = cursor.value[f];
        }
        if (exact->kind != EXACT_NONE) {
            exact_sample(exact, cursor.position, truth);
            for (int f = 0; f < c->problem.equation->fields; f++) {
                row[count] = truth[f];
                count += exact->known[f];
            }
        }
        if (c->output.diagnostics) {
            count += add_diagnostics(solution, cursor.index.of[0], &reports, row + count);
        }
        for (int i = 0; i < c->output.column_count; i++) {
            row[count++] = cursor.value[c->output.columns[i]];
        }
        csv_write_row(stream, row, count, isnan(cursor.value[0]) ? "nan" : "");
    }
}
