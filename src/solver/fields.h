// The conserved quantities on one block: a padded, aligned array for each.
#pragma once

#include "equations/rows.h"

#include <stddef.h>

typedef struct {
    double *memory;
    double *origin;           // cell (0, 0) of the first field
    int64_t stride[MAX_AXES]; // between neighbouring cells
    int64_t plane;            // between fields
    int count;                // of fields
} Fields;

double fields_bytes(int count, int axes, const int64_t size[MAX_AXES]);
bool fields_create(Fields *fields, int count, int axes, const int64_t size[MAX_AXES]);
void fields_free(Fields *fields);

// Indices are the block's own, and may reach GHOSTS beyond it.
static inline double *fields_at(const Fields *fields, int field, int64_t i, int64_t j) {
    return fields->origin + field * fields->plane + j * fields->stride[1] + i;
}

static inline Cells fields_cells(const Fields *fields, int64_t i, int64_t j) {
    Cells cells = {{NULL}};
    for (int f = 0; f < fields->count; f++) {
        cells.field[f] = fields_at(fields, f, i, j);
    }
    return cells;
}

static inline void fields_get(const Fields *fields, int64_t i, int64_t j, double *conserved) {
    for (int f = 0; f < fields->count; f++) {
        conserved[f] = *fields_at(fields, f, i, j);
    }
}
