// Walks over the solution point by point, x fastest, in bounded memory. Rank 0 only.
//
//     Cursor cursor;
//     for (cursor_over(&cursor, solution, NULL); cursor_next(&cursor);) { ... }
#pragma once

#include "solution/solution.h"

enum { CURSOR_RUN = 256 };

typedef struct {
    Index index;
    double position[MAX_AXES];
    const double *primitive;

    // Private.
    Solution solution;
    Box box;
    int slice_axis; // -1 unless on a slice, which lies `weight` of the way to the next grid line
    double slice_position, weight;
    int64_t visited, buffered, used;
    Vector buffer[CURSOR_RUN];
} Cursor;

void cursor_over_box(Cursor *cursor, Solution solution, Box box);

// Over the whole grid if `slice` is NULL. A slice is interpolated linearly between the two nearest
// grid lines; in 1D, WHOLE_LINE is the grid, and so is WHOLE_PLANE in 2D.
void cursor_over(Cursor *cursor, Solution solution, const Slice *slice);

// Before the first point: visits only these indices along an axis.
void cursor_narrow(Cursor *cursor, int axis, int64_t first, int64_t count);

bool cursor_next(Cursor *cursor);

#define WHOLE_LINE ((Slice){.axis = 1, .position = 0})

#define WHOLE_PLANE ((Slice){.axis = 2, .position = 0})
