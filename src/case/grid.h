// The uniform grid of a case. In 1D the y axis has one cell, at y = 0.
#pragma once

#include "base/common.h"

#include <stdbool.h>

typedef struct {
    int axes;
    int64_t n[MAX_AXES];
    Range extent[MAX_AXES];
    bool nodes; // points on the cells' left edges, not at their centres
} Grid;

static inline double grid_spacing(const Grid *grid, int axis) {
    return range_length(grid->extent[axis]) / (double)grid->n[axis];
}

// Ghost indices are allowed. Weighting both ends keeps a symmetric domain's points exactly so.
static inline double grid_point(const Grid *grid, int axis, int64_t index) {
    const double n = (double)grid->n[axis];
    const double offset = (double)index + (grid->nodes ? 0 : 0.5);
    return (grid->extent[axis].low * (n - offset) + grid->extent[axis].high * offset) / n;
}

// The fractional index at a coordinate.
static inline double grid_index(const Grid *grid, int axis, double coordinate) {
    return (coordinate - grid->extent[axis].low) / grid_spacing(grid, axis) -
           (grid->nodes ? 0 : 0.5);
}

// Points in the output: on nodes the last one repeats the first.
static inline int64_t grid_output_points(const Grid *grid, int axis) {
    return grid->n[axis] + (grid->nodes && axis == 0);
}

static inline double grid_cells(const Grid *grid) {
    return (double)grid->n[0] * (double)grid->n[1];
}
