// Columns of numbers from a CSV file, as people and spreadsheets save one. Start from {0}.
#pragma once

#include "base/text.h"
#include "data/table.h"

enum { SHEET_SIZE_LIMIT = 256 << 20, COLUMN_LIMIT = 256 };

typedef struct {
    char names[COLUMN_LIMIT][64];
    int columns;
    int64_t rows;
    double *cells;  // row by row; NaN where a cell is empty or not a number
    int64_t *lines; // of each row in the file
} Sheet;

// The header is the first line with a column x, or failing that t.
bool sheet_parse(const Text *bytes, Sheet *sheet, Error *error);
void sheet_free(Sheet *sheet);

// -1 if there is none. Letter case makes no difference.
int sheet_column(const Sheet *sheet, const char *name);

static inline double sheet_cell(const Sheet *sheet, int64_t row, int column) {
    return sheet->cells[row * sheet->columns + column];
}

// The named fields that the sheet has, from rows in any order that fill a lattice. With `gaps`
// a field may be blank, as it is inside a solid.
bool sheet_to_table(const Sheet *sheet, int axes, const char *const *fields, int count, bool gaps,
                    Table *table, Error *error);
