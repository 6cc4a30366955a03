#include "space/boundary.h"

#include <math.h>
#include <stdlib.h>

bool boundary_create(Boundary *boundary, const Problem *p, const Block *block, int side) {
    if (side >= 2 * p->grid.axes || block->neighbour[side] != NO_RANK) {
        return true;
    }
    const Box box = box_side(block->box, side);
    *boundary = (Boundary){
        .side = side,
        .ghosts = block->ghosts,
        .box = box,
        .count = box_size(box),
        .t = (double)NAN,
        .changing = problem_coefficients_use(p, formula_uses_time) ||
                    (side_uses_initial(p, side) && state_list_any(&p->initial, formula_uses_time)),
    };
    for (int i = 0; i < p->sides[side].count; i++) {
        const State *state = &p->sides[side].conditions[i].state;
        boundary->moving |= state->where && formula_uses_time(state->where);
        boundary->changing |= state_any(state, formula_uses_time);
    }
    boundary->cells = calloc((size_t)boundary->count, sizeof *boundary->cells);
    bool ok = boundary->cells != NULL;
    for (int f = 0; f < problem_columns(p); f++) {
        boundary->imposed[f] =
            calloc((size_t)boundary->count, (size_t)(block->ghosts + 1) * sizeof(double));
        ok = ok && boundary->imposed[f];
    }
    return ok;
}

void boundary_free(Boundary *boundary) {
    free(boundary->cells);
    for (int f = 0; f < MAX_FIELDS; f++) {
        free(boundary->imposed[f]);
    }
}

Point boundary_point(const Grid *grid, int side, Index cell, double t) {
    Point point = grid_place(grid, cell, t);
    point.position[side / 2] = side % 2 ? grid->extent[side / 2].high : grid->extent[side / 2].low;
    return point;
}

// The last ghost state. Most sides are long runs of a few constant ones.
typedef struct {
    const Condition *condition;
    const State *fallback;
    bool constant;
    Vector conserved;
} Ghost;

static bool evaluate_ghost(Ghost *ghost, const Problem *p, const Condition *condition,
                           const Point *point, Error *error) {
    const State *fallback = NULL;
    if (!problem_find_fallback(p, condition, point, &fallback, error)) {
        return false;
    }
    if (condition != ghost->condition || fallback != ghost->fallback) {
        *ghost = (Ghost){
            .condition = condition,
            .fallback = fallback,
            .constant =
                state_is_constant(&condition->state) && (!fallback || state_is_constant(fallback)),
        };
    } else if (ghost->constant) {
        return problem_coefficients(p, point, &ghost->conserved, error);
    }
    Vector primitive = {{0}};
    if (!problem_boundary_state(p, condition, fallback, point, primitive.of, error)) {
        return false;
    }
    ghost->conserved = problem_conserved(p, primitive);
    return problem_coefficients(p, point, &ghost->conserved, error);
}

static const Condition beside_solid = {.type = BC_OUTFLOW};

bool boundary_evaluate(Boundary *boundary, const Problem *p, double t, Error *error) {
    const bool first = isnan(boundary->t);
    if (boundary->count == 0 || t == boundary->t || !(first || boundary->changing)) {
        return true;
    }
    boundary->t = (double)NAN; // until it has succeeded
    const int side = boundary->side;
    double across[MAX_GHOSTS + 1]; // the ghosts' coordinates, then the cell's own
    for (int depth = 0; depth <= boundary->ghosts; depth++) {
        const int steps = depth < boundary->ghosts ? side_outward(side) * (depth + 1) : 0;
        across[depth] = grid_point(&p->grid, side / 2, boundary->box.first[side / 2] + steps);
    }
    Ghost ghost = {.condition = NULL};
    boundary->imposed_count = 0;
    for (int64_t m = 0; m < boundary->count; m++) {
        EdgeCell *cell = &boundary->cells[m];
        Point point = boundary_point(&p->grid, side, box_cell(boundary->box, m), t);
        if (first || boundary->moving) {
            cell->condition = &beside_solid;
            if (!problem_is_solid(p, box_cell(boundary->box, m)) &&
                !problem_find_condition(p, side, &point, &cell->condition, error)) {
                return false;
            }
        }
        const BoundaryType type = cell->condition->type;
        cell->imposed = boundary->imposed_count;
        for (int depth = 0; takes_state(type) && depth < boundary->ghosts + (type == BC_OPEN);
             depth++) {
            point.position[side / 2] = across[depth];
            if (!evaluate_ghost(&ghost, p, cell->condition, &point, error)) {
                return false;
            }
            for (int f = 0; f < problem_columns(p); f++) {
                boundary->imposed[f][boundary->imposed_count] = ghost.conserved.of[f];
            }
            boundary->imposed_count++;
        }
    }
    boundary->t = t;
    return true;
}
