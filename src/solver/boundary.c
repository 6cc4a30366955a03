#include "solver/boundary.h"

#include <math.h>
#include <stdlib.h>

bool boundary_create(Boundary *boundary, const Case *c, const Block *block, int side) {
    if (side >= 2 * c->grid.axes || block->neighbour[side] != NO_RANK) {
        return true;
    }
    *boundary = (Boundary){
        .side = side,
        .length = block->box.count[1 - side / 2],
        .t = (double)NAN,
        .changing = side_has(&c->sides[side], BC_DIRICHLET) &&
                    state_list_any(&c->initial, formula_uses_time),
    };
    for (int i = 0; i < c->sides[side].count; i++) {
        const State *state = &c->sides[side].conditions[i].state;
        boundary->moving |= state->where && formula_uses_time(state->where);
        boundary->changing |= state_any(state, formula_uses_time);
    }
    boundary->conditions = calloc((size_t)boundary->length, sizeof(const Condition *));
    bool ok = boundary->conditions != NULL;
    for (int f = 0; f < c->equation->fields; f++) {
        boundary->imposed[f] = calloc((size_t)boundary->length, GHOSTS * sizeof(double));
        ok = ok && boundary->imposed[f];
    }
    return ok;
}

void boundary_free(Boundary *boundary) {
    free(boundary->conditions);
    for (int f = 0; f < MAX_FIELDS; f++) {
        free(boundary->imposed[f]);
    }
}

// The last ghost state. Most sides are long runs of a few constant ones.
typedef struct {
    const Condition *condition;
    const State *fallback;
    bool constant;
    double conserved[MAX_FIELDS];
} Ghost;

static bool evaluate_ghost(Ghost *ghost, const Case *c, const Condition *condition,
                           const Point *point, Error *error) {
    const State *fallback = NULL;
    if (!case_find_fallback(c, condition, point, &fallback, error)) {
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
        return true;
    }
    double primitive[MAX_FIELDS];
    if (!case_boundary_state(c, condition, fallback, point, primitive, error)) {
        return false;
    }
    c->equation->to_conserved(&c->physics, primitive, ghost->conserved);
    return true;
}

// Appends the ghost states at these points.
static bool impose(Boundary *boundary, const Case *c, const Condition *condition,
                   const Point points[GHOSTS], Ghost *ghost, Error *error) {
    for (int depth = 0; depth < GHOSTS; depth++) {
        if (!evaluate_ghost(ghost, c, condition, &points[depth], error)) {
            return false;
        }
        for (int f = 0; f < c->equation->fields; f++) {
            boundary->imposed[f][boundary->imposed_count] = ghost->conserved[f];
        }
        boundary->imposed_count++;
    }
    return true;
}

bool boundary_evaluate(Boundary *boundary, const Case *c, const Block *block, double t,
                       Error *error) {
    const bool first = isnan(boundary->t);
    if (boundary->length == 0 || t == boundary->t || !(first || boundary->changing)) {
        return true;
    }
    boundary->t = (double)NAN; // until it has succeeded
    const int axis = boundary->side / 2;
    const int along = 1 - axis;
    Point edge = {.t = t};
    edge.position[axis] = boundary->side % 2 ? c->grid.extent[axis].high : c->grid.extent[axis].low;
    Point beyond[GHOSTS];
    for (int depth = 0; depth < GHOSTS; depth++) {
        beyond[depth] = edge;
        beyond[depth].position[axis] =
            grid_point(&c->grid, axis, boundary->side % 2 ? c->grid.n[axis] + depth : -1 - depth);
    }
    Ghost ghost = {.condition = NULL};
    boundary->imposed_count = 0;
    for (int64_t m = 0; m < boundary->length; m++) {
        const Condition **condition = &boundary->conditions[m];
        edge.position[along] = grid_point(&c->grid, along, block->box.first[along] + m);
        for (int depth = 0; depth < GHOSTS; depth++) {
            beyond[depth].position[along] = edge.position[along];
        }
        if (((first || boundary->moving) &&
             !case_find_condition(c, boundary->side, &edge, condition, error)) ||
            ((*condition)->type == BC_DIRICHLET &&
             !impose(boundary, c, *condition, beyond, &ghost, error))) {
            return false;
        }
    }
    boundary->t = t;
    return true;
}

// Cells [first, end) along the side.
static void fill_field(const Boundary *boundary, const Fields *fields, int field, int64_t first,
                       int64_t end, int64_t edge_index, double wall_sign) {
    const int axis = boundary->side / 2;
    const int64_t outward = boundary->side % 2 ? fields->stride[axis] : -fields->stride[axis];
    double *side = fields_at(fields, field, 0, 0) + edge_index * fields->stride[axis];
    const double *imposed = boundary->imposed[field];
    for (int64_t m = 0; m < first; m++) {
        imposed += boundary->conditions[m]->type == BC_DIRICHLET ? GHOSTS : 0;
    }
    for (int64_t m = first; m < end; m++) {
        const BoundaryType type = boundary->conditions[m]->type;
        double *edge = side + m * fields->stride[1 - axis];
        for (int depth = 0; depth < GHOSTS; depth++) {
            edge[(depth + 1) * outward] = type == BC_DIRICHLET ? *imposed++
                                          : type == BC_WALL    ? wall_sign * edge[-depth * outward]
                                                               : edge[0];
        }
    }
}

void boundary_fill(const Boundary *boundary, const Case *c, const Block *block,
                   const Fields *fields, int band, int bands) {
    const int axis = boundary->side / 2;
    const bool high = boundary->side % 2;
    const int64_t edge_index = high ? block->box.count[axis] - 1 : 0;
    const int64_t length = axis == 0 || band == (high ? bands - 1 : 0) ? boundary->length : 0;
    const int64_t first = axis == 0 ? length * band / bands : 0;
    const int64_t end = axis == 0 ? length * (band + 1) / bands : length;
    for (int f = 0; first < end && f < fields->count; f++) {
        fill_field(boundary, fields, f, first, end, edge_index,
                   c->equation->odd_at_wall[axis][f] ? -1 : 1);
    }
}
