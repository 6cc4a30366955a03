#include "solver/boundary.h"

#include <stdlib.h>

static bool depends_on_time(const Case *c, const Side *side) {
    bool found = side_has(side, BC_DIRICHLET) && state_list_any(&c->initial, formula_uses_time);
    for (int i = 0; i < side->count; i++) {
        found = found || state_any(&side->conditions[i].state, formula_uses_time);
    }
    return found;
}

bool boundary_create(Boundary *boundary, const Case *c, const Block *block, int side) {
    if (side >= 2 * c->grid.axes || block->neighbour[side] != NO_RANK) {
        return true;
    }
    *boundary = (Boundary){
        .side = side,
        .length = block->box.count[1 - side / 2],
        .steady = !depends_on_time(c, &c->sides[side]),
    };
    boundary->types = calloc((size_t)boundary->length, sizeof *boundary->types);
    bool ok = boundary->types != NULL;
    for (int f = 0; f < c->equation->fields; f++) {
        boundary->imposed[f] = calloc((size_t)boundary->length, GHOSTS * sizeof(double));
        ok = ok && boundary->imposed[f];
    }
    return ok;
}

void boundary_free(Boundary *boundary) {
    free(boundary->types);
    for (int f = 0; f < MAX_FIELDS; f++) {
        free(boundary->imposed[f]);
    }
}

// Appends the ghost states beyond `edge`, nearest first.
static bool impose(Boundary *boundary, const Case *c, const Condition *condition, Point edge,
                   Error *error) {
    const int axis = boundary->side / 2;
    for (int depth = 0; depth < GHOSTS; depth++) {
        const int64_t index = boundary->side % 2 ? c->grid.n[axis] + depth : -1 - depth;
        double primitive[MAX_FIELDS];
        double conserved[MAX_FIELDS];
        edge.position[axis] = grid_point(&c->grid, axis, index);
        if (!case_boundary_state(c, condition, &edge, primitive, error)) {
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
    if (boundary->length == 0 || (boundary->steady && boundary->evaluated)) {
        return true;
    }
    const int axis = boundary->side / 2;
    const int along = 1 - axis;
    Point edge = {.t = t};
    edge.position[axis] = boundary->side % 2 ? c->grid.extent[axis].high : c->grid.extent[axis].low;
    boundary->imposed_count = 0;
    for (int64_t m = 0; m < boundary->length; m++) {
        const Condition *condition = NULL;
        edge.position[along] = grid_point(&c->grid, along, block->box.first[along] + m);
        if (!case_find_condition(c, boundary->side, &edge, &condition, error) ||
            (condition->type == BC_DIRICHLET && !impose(boundary, c, condition, edge, error))) {
            return false;
        }
        boundary->types[m] = condition->type;
    }
    boundary->evaluated = true;
    return true;
}

static void fill_field(const Boundary *boundary, const Fields *fields, int field,
                       int64_t edge_index, double wall_sign) {
    const int axis = boundary->side / 2;
    const int64_t outward = boundary->side % 2 ? fields->stride[axis] : -fields->stride[axis];
    const double *imposed = boundary->imposed[field];
    double *edge = fields_at(fields, field, 0, 0) + edge_index * fields->stride[axis];
    for (int64_t m = 0; m < boundary->length; m++, edge += fields->stride[1 - axis]) {
        const BoundaryType type = boundary->types[m];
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
