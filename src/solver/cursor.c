#include "solver/cursor.h"

#include <math.h>

void cursor_over_box(Cursor *cursor, const Solver *solver, Box box) {
    *cursor = (Cursor){.solver = solver, .box = box, .slice_axis = -1};
}

void cursor_over(Cursor *cursor, const Solver *solver, const Slice *slice) {
    const Grid *grid = &solver_case(solver)->grid;
    cursor_over_box(cursor, solver, (Box){.count = {grid_output_points(grid, 0), grid->n[1]}});
    if (!slice || grid->axes == 1) {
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

static void refill(Cursor *cursor, int fields) {
    const int64_t i = cursor->index[0];
    const int64_t j = cursor->index[1];
    cursor->used = 0;
    cursor->buffered = min_index(CURSOR_RUN, cursor->box.first[0] + cursor->box.count[0] - i);
    solver_read(cursor->solver, i, j, cursor->buffered, cursor->buffer);
    if (cursor->weight > 0) {
        double next[CURSOR_RUN * MAX_FIELDS];
        solver_read(cursor->solver, i + (cursor->slice_axis == 0), j + (cursor->slice_axis == 1),
                    cursor->buffered, next);
        for (int64_t m = 0; m < cursor->buffered * fields; m++) {
            cursor->buffer[m] += cursor->weight * (next[m] - cursor->buffer[m]);
        }
    }
}

bool cursor_next(Cursor *cursor) {
    const Case *c = solver_case(cursor->solver);
    const Box box = cursor->box;
    if (cursor->visited >= box.count[0] * box.count[1]) {
        return false;
    }
    cursor->index[0] = box.first[0] + cursor->visited % box.count[0];
    cursor->index[1] = box.first[1] + cursor->visited / box.count[0];
    cursor->visited++;
    for (int axis = 0; axis < MAX_AXES; axis++) {
        cursor->position[axis] = axis == cursor->slice_axis
                                     ? cursor->slice_position
                                     : grid_point(&c->grid, axis, cursor->index[axis]);
    }
    if (cursor->used == cursor->buffered) {
        refill(cursor, c->equation->fields);
    }
    cursor->primitive = &cursor->buffer[cursor->used++ * c->equation->fields];
    return true;
}
