#include "solution/cursor.h"

#include <math.h>

void cursor_over_box(Cursor *cursor, Solution solution, Box box) {
    *cursor = (Cursor){.solution = solution, .box = box, .slice_axis = -1};
}

void cursor_over(Cursor *cursor, Solution solution, const Slice *slice) {
    const Grid *grid = &solution.c->problem.grid;
    cursor_over_box(cursor, solution, grid_output_box(grid));
    if (!slice || slice->axis >= grid->axes) {
        return;
    }
    const double last = (double)grid->n[slice->axis] - 1;
    const double index = fmax(0, fmin(grid_index(grid, slice->axis, slice->position), last));
    cursor->box.first[slice->axis] = (int64_t)index;
    cursor->box.count[slice->axis] = 1;
    cursor->slice_axis = slice->axis;
    cursor->slice_position = slice->position;
    cursor->weight = index - floor(index);
}

void cursor_narrow(Cursor *cursor, int axis, int64_t first, int64_t count) {
    cursor->box = box_with(cursor->box, axis, first, count);
}

static void refill(Cursor *cursor) {
    const Solver *solver = cursor->solution.solver;
    cursor->used = 0;
    cursor->buffered = min_index(CURSOR_RUN, box_end(cursor->box, 0) - cursor->index.of[0]);
    solver_read(solver, cursor->index, cursor->buffered, cursor->buffer);
    if (cursor->weight > 0) {
        Vector next[CURSOR_RUN];
        solver_read(solver, index_moved(cursor->index, cursor->slice_axis, 1), cursor->buffered,
                    next);
        for (int64_t m = 0; m < cursor->buffered; m++) {
            for (int f = 0; f < MAX_FIELDS; f++) {
                cursor->buffer[m].of[f] +=
                    cursor->weight * (next[m].of[f] - cursor->buffer[m].of[f]);
            }
        }
    }
}

bool cursor_next(Cursor *cursor) {
    if (cursor->visited >= box_size(cursor->box)) {
        return false;
    }
    cursor->index = box_cell(cursor->box, cursor->visited++);
    for (int axis = 0; axis < MAX_AXES; axis++) {
        cursor->position[axis] =
            axis == cursor->slice_axis
                ? cursor->slice_position
                : grid_point(&cursor->solution.c->problem.grid, axis, cursor->index.of[axis]);
    }
    if (cursor->used == cursor->buffered) {
        refill(cursor);
    }
    cursor->primitive = cursor->buffer[cursor->used++].of;
    return true;
}
