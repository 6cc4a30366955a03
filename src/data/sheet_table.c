// Sorts a sheet's rows into a lattice.
#include "base/names.h"
#include "data/sheet.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

// Sets -1 if there is no such column.
static bool find_column(const Sheet *sheet, const char *name, bool gaps, int *column,
                        Error *error) {
    *column = sheet_column(sheet, name);
    for (int other = *column + 1; *column >= 0 && other < sheet->columns; other++) {
        if (name_equals(sheet->names[other], name)) {
            return BAD_INPUT(error, "the header, above line %" PRId64 ", has two columns %s",
                             sheet->lines[0], name);
        }
    }
    for (int64_t row = 0; *column >= 0 && !gaps && row < sheet->rows; row++) {
        if (!isfinite(sheet_cell(sheet, row, *column))) {
            return BAD_INPUT(error, "line %" PRId64 ": %s is not a number", sheet->lines[row],
                             name);
        }
    }
    return true;
}

// The column's distinct values in order; NULL if memory runs out.
static double *distinct_values(const Sheet *sheet, int column, int64_t *count) {
    double *values = calloc((size_t)sheet->rows, sizeof *values);
    for (int64_t row = 0; values && row < sheet->rows; row++) {
        values[row] = sheet_cell(sheet, row, column);
    }
    if (values) {
        qsort(values, (size_t)sheet->rows, sizeof *values, ascending);
    }
    *count = 1;
    for (int64_t row = 1; values && row < sheet->rows; row++) {
        if (values[row] != values[*count - 1]) {
            values[(*count)++] = values[row];
        }
    }
    return values;
}

static bool place_rows(const Sheet *sheet, const int *axis_columns, const int *field_columns,
                       Table *table, Error *error) {
    int64_t *line_of = calloc((size_t)box_size(table->box), sizeof *line_of);
    bool ok = line_of || OUT_OF_MEMORY(error);
    for (int64_t row = 0; ok && row < sheet->rows; row++) {
        Index cell = {{0}};
        for (int axis = 0; axis < table->axes; axis++) {
            const double x = sheet_cell(sheet, row, axis_columns[axis]);
            const double *found = bsearch(&x, table->coordinates[axis],
                                          (size_t)table->box.count[axis], sizeof x, ascending);
            cell.of[axis] = found - table->coordinates[axis];
        }
        const int64_t number = box_number(table->box, cell);
        for (int f = 0; ok && f < MAX_FIELDS; f++) {
            if (table->values[f]) {
                const double value = sheet_cell(sheet, row, field_columns[f]);
                ok = !line_of[number] || table->values[f][number] == value ||
                     BAD_INPUT(error,
                               "line %" PRId64 " gives other values for the point of line %" PRId64,
                               sheet->lines[row], line_of[number]);
                table->values[f][number] = value;
            }
        }
        line_of[number] = sheet->lines[row];
    }
    for (int64_t number = 0; ok && number < box_size(table->box); number++) {
        ok = line_of[number] ||
             BAD_INPUT(error, "the points must fill a grid, but one is missing%s line %" PRId64,
                       number ? " after that of" : " before",
                       number ? line_of[number - 1] : sheet->lines[0]);
    }
    free(line_of);
    return ok;
}

static bool find_columns(const Sheet *sheet, int axes, const char *const *fields, int count,
                         bool gaps, int *axis_columns, int *field_columns, Error *error) {
    for (int axis = 0; axis < MAX_AXES; axis++) {
        if (!find_column(sheet, axis_name(axis), false, &axis_columns[axis], error)) {
            return false;
        }
        if ((axis_columns[axis] >= 0) != (axis < axes)) {
            return BAD_INPUT(
                error, "the header, above line %" PRId64 ", has %s column %s, but the case is %dD",
                sheet->lines[0], axis < axes ? "no" : "a", axis_name(axis), axes);
        }
    }
    for (int f = 0; f < MAX_FIELDS; f++) {
        field_columns[f] = -1;
        if (f < count && !find_column(sheet, fields[f], gaps, &field_columns[f], error)) {
            return false;
        }
    }
    return true;
}

bool sheet_to_table(const Sheet *sheet, int axes, const char *const *fields, int count, bool gaps,
                    Table *table, Error *error) {
    int axis_columns[MAX_AXES];
    int field_columns[MAX_FIELDS];
    if (!find_columns(sheet, axes, fields, count, gaps, axis_columns, field_columns, error)) {
        return false;
    }
    double *coordinates[MAX_AXES] = {NULL};
    Box box = {.first = {0}};
    double points = 1;
    bool ok = true;
    for (int axis = 0; axis < MAX_AXES; axis++) {
        box.count[axis] = 1;
        coordinates[axis] =
            axis < axes ? distinct_values(sheet, axis_columns[axis], &box.count[axis]) : NULL;
        ok = ok && (axis >= axes || coordinates[axis] || OUT_OF_MEMORY(error));
        points *= (double)box.count[axis];
    }
    bool given[MAX_FIELDS];
    for (int f = 0; f < MAX_FIELDS; f++) {
        given[f] = field_columns[f] >= 0;
    }
    ok = ok &&
         (points <= 2 * (double)sheet->rows ||
          BAD_INPUT(error,
                    "the points from line %" PRId64 " on are scattered; they must fill a grid",
                    sheet->lines[0])) &&
         table_create(table, axes, box, given, error);
    for (int axis = 0; axis < MAX_AXES; axis++) {
        if (ok && coordinates[axis]) {
            memcpy(table->coordinates[axis], coordinates[axis],
                   (size_t)box.count[axis] * sizeof(double));
        }
        free(coordinates[axis]);
    }
    return ok && place_rows(sheet, axis_columns, field_columns, table, error);
}
