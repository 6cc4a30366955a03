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

// Appends the ghost states beyond a point of the edge, which lie at these coordinates across it.
static bool impose(Boundary *boundary, const Case *c, const Condition *condition, const Point *edge,
                   const double depths[GHOSTS], Error *error) {
    Point ghost = {.position = {edge->position[0], edge->position[1]}, .t = edge->t};
    for (int depth = 0; depth < GHOSTS; depth++) {
        double primitive[MAX_FIELDS];
        double conserved[MAX_FIELDS];
        ghost.position[boundary->side / 2] = depths[depth];
        if (!case_boundary_state(c, condition, &ghost, primitive, error)) {
            return false;
        }
        c->equation->to_conserved(&c->physics, primitive, conserved);
        for (int f = 0; f < c->equation->fields; f++) {
            boundary->imposed[f][boundary->imposed_count] = conserved[f];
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
    double depths[GHOSTS];
    for (int depth = 0; depth < GHOSTS; depth++) {
        depths[depth] =
            grid_point(&c->grid, axis, boundary->side % 2 ? c->grid.n[axis] + depth : -1 - depth);
    }
    boundary->imposed_count = 0;
    for (int64_t m = 0; m < boundary->length; m++) {
        const Condition **condition = &boundary->conditions[m];
        edge.position[along] = grid_point(&c->grid, along, block->box.first[along] + m);
        if (((first || boundary->moving) &&
             !case_find_condition(c, boundary->side, &edge, condition, error)) ||
            ((*condition)->type == BC_DIRICHLET &&
             !impose(boundary, c, *condition, &edge, depths, error))) {
            return false;
        }
    }
    boundary->t = t;
    return true;
}

static void fill_field(const Boundary *boundary, const Fields *fields, int field,
                       int64_t edge_index, double wall_sign) {
    const int axis = boundary->side / 2;
    const int64_t outward = boundary->side % 2 ? fields->stride[axis] : -fields->stride[axis];
    const double *imposed = boundary->imposed[field];
    double *edge = fields_at(fields, field, 0, 0) + edge_index * fields->stride[axis];
    for (int64_t m = 0; m < boundary->length; m++, edge += fields->stride[1 - axis]) {
        const BoundaryType type = boundary->conditions[m]->type;
        for (int depth = 0; depth < GHOSTS; depth++) {
            edge[(depth + 1) * outward] = type == BC_DIRICHLET ? *imposed++
                                          : type == BC_WALL    ? wall_sign * edge[-depth * outward]
                                                               : edge[0];
        }
    }
}

void boundary_fill(const Boundary *boundary, const Case *c, const Block *block,
                   const Fields *fields) {
    const int axis = boundary->side / 2;
    const int64_t edge_index = boundary->side % 2 ? block->box.count[axis] - 1 : 0;
    for (int f = 0; boundary->length > 0 && f < fields->count; f++) {
        fill_field(boundary, fields, f, edge_index, c->equation->odd_at_wall[axis][f] ? -1 : 1);
    }
}
