// Fills a new solver with its initial data, and finds what follows from them.
#include "solver/internal.h"

static bool set_cells(Solver *s, const StateList *states, Error *error) {
    const Case *c = s->c;
    const Box box = solver_box(s);
    for (int64_t n = 0; n < box_size(box); n++) {
        Point point = grid_place(&c->grid, box_cell(box, n), 0);
        Vector conserved = {{0}};
        if (!state_list_evaluate(states, &point, point.field, error) ||
            !state_check_positive(c->equation, point.field, states->key, &point, c->grid.axes,
                                  error) ||
            !state_evaluate(&c->source, &point, conserved.of, error)) { // to refuse a bad one early
            return false;
        }
        c->equation->to_conserved(&c->physics, point.field, conserved.of);
        fields_set(&s->state, box_cell(box, n), conserved);
    }
    return true;
}

static void note_state(Solver *s, Vector conserved, Range *speeds) {
    const Case *c = s->c;
    const Vector primitive = case_primitive(c, conserved);
    for (int f = 0; f < c->equation->fields; f++) {
        s->initial_range[f] = range_with(s->initial_range[f], primitive.of[f]);
    }
    if (c->equation->sizes) {
        const Vector sizes = c->equation->sizes(&c->physics, conserved);
        *speeds = range_with(*speeds, sizes.of[1] / sizes.of[0]);
    }
}

// Of the cells, and of the states that the sides impose at first.
static void find_initial_ranges(Solver *s) {
    const Box box = solver_box(s);
    const int fields = s->state.count;
    Range speeds = EMPTY_RANGE;
    for (int f = 0; f < fields; f++) {
        s->initial_range[f] = EMPTY_RANGE;
    }
    for (int64_t n = 0; n < box_size(box); n++) {
        note_state(s, fields_get(&s->state, box_cell(box, n)), &speeds);
    }
    for (int side = 0; side < SIDE_COUNT; side++) {
        const Boundary *boundary = &s->boundaries[s->turn][side];
        for (int64_t m = 0; m < boundary->imposed_count; m++) {
            note_state(s, cell_state(fields, boundary_imposed(boundary), m), &speeds);
        }
    }
    for (int f = 0; f < fields; f++) {
        s->initial_range[f] = ranks_union(s->ranks, s->initial_range[f]);
    }
    speeds = ranks_union(s->ranks, speeds);
    s->vitals.contrast = speeds.high > 0 ? speeds.high / speeds.low : 0;
}

static bool set_state(Solver *s, const StateList *states, Error *error) {
    return ranks_agree(s->ranks, set_cells(s, states, error), error) && accept_state(s, error);
}

static bool set_bounds(Solver *s, Error *error) {
    const Case *c = s->c;
    Range data;
    if (!find_data_range(s, &data, error)) {
        return false;
    }
    s->bounds.range = range_length(c->bounds) > 0 ? c->bounds : data;
    const double slack = 1e-14 * fmax(-data.low, data.high);
    return (data.low >= s->bounds.range.low - slack && data.high <= s->bounds.range.high + slack) ||
           BAD_INPUT(error, "bounds: the data span %.9g to %.9g, which is beyond [%g, %g]",
                     data.low, data.high, c->bounds.low, c->bounds.high);
}

bool set_initial_data(Solver *s, Error *error) {
    const Case *c = s->c;
    if (!set_state(s, &c->initial, error)) {
        return false;
    }
    find_initial_ranges(s);
    s->initial_totals = solver_totals(s);
    if (c->bounded && !set_bounds(s, error)) {
        return false;
    }
    const bool another = c->equilibrium.count > 0;
    return !c->balanced ||
           ((!another || set_state(s, &c->equilibrium, error)) && find_steady_error(s, error) &&
            (!another || set_state(s, &c->initial, error)));
}
