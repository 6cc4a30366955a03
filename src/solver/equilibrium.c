// Keeps a given steady state to round-off: the rate of change that the scheme finds for that state
// is all error, and is taken off every stage. That error has the scheme's order.
#include "solver/internal.h"

#include "solver/source.h"

#define MOST_IMBALANCE 0.2

typedef struct {
    Sum left[MAX_FIELDS], terms[MAX_FIELDS];
} Balance;

// By central differences, which unlike the scheme see no change in a standing shock or contact.
static void add_balance(const Solver *s, Index cell, Balance *balance) {
    const Case *c = s->c;
    const Cells cells = fields_cells(&s->state, cell);
    FieldRow *source = &s->work->forcing;
    source_terms(c, c->equation, &cells, cell, 1, 0, source, NULL);
    Vector left = cell_state(s->state.count, row_cells(source), 0);
    for (int f = 0; f < s->state.count; f++) {
        sum_add(&balance->terms[f], fabs(left.of[f]));
    }
    for (int axis = 0; axis < c->grid.axes; axis++) {
        const int below = cell.of[axis] > 0;
        const int above = cell.of[axis] + 1 < c->grid.n[axis];
        const Vector low = c->equation->flux(
            &c->physics, axis, fields_get(&s->state, index_moved(cell, axis, -below)));
        const Vector high = c->equation->flux(
            &c->physics, axis, fields_get(&s->state, index_moved(cell, axis, above)));
        for (int f = 0; f < s->state.count; f++) {
            const double slope =
                (high.of[f] - low.of[f]) / ((below + above) * grid_spacing(&c->grid, axis));
            left.of[f] -= slope;
            // The second part forgives a constant flux that is given to few digits.
            sum_add(&balance->terms[f],
                    fabs(slope) + 1e-2 * fabs(high.of[f]) / range_length(c->grid.extent[axis]));
        }
    }
    for (int f = 0; f < s->state.count; f++) {
        sum_add(&balance->left[f], fabs(left.of[f]));
    }
}

// A state that is not steady would be frozen all the same, and the answer wrong.
static bool check_steady(Solver *s, Error *error) {
    const Box box = solver_box(s);
    Balance balance = {0};
    for (int64_t n = 0; n < box_size(box); n++) {
        add_balance(s, box_cell(box, n), &balance);
    }
    for (int f = 0; f < s->state.count; f++) {
        const double share =
            ranks_total(s->ranks, balance.left[f]) / ranks_total(s->ranks, balance.terms[f]);
        if (share > MOST_IMBALANCE) {
            return BAD_INPUT(
                error,
                "equilibrium: this state is not steady on this grid: %.0f%% of the terms in the "
                "equation for %s do not cancel. Give it without any disturbance",
                100 * share, s->c->equation->conserved[f]);
        }
        s->vitals.imbalance = fmax(s->vitals.imbalance, share);
    }
    return true;
}

bool find_steady_error(Solver *s, Error *error) {
    if (!complete_state(s, error) || !check_steady(s, error)) {
        return false;
    }
    // Into fields of zeros, so that the result is the rate itself, to the bit.
    Stage stage = {
        .start = &s->steady_error, .in = &s->state, .out = &s->steady_error, .weight = 1, .dt = 1};
    set_splitting(s, &s->survey, &stage);
    sweep_only(s, &stage);
    s->discretisation.steady_error = &s->steady_error;
    return true;
}
