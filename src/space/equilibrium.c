#include "space/equilibrium.h"

#include "space/splitting.h"

#include "space/source.h"

#define MOST_IMBALANCE 0.2

typedef struct {
    Sum left[MAX_FIELDS], terms[MAX_FIELDS];
} Balance;

// By central differences, which unlike the scheme see no change in a standing shock or contact.
static void add_balance(const Space *s, const Fields *state, Index cell, Balance *balance) {
    const Problem *p = s->d.p;
    const Cells cells = fields_cells(state, cell);
    FieldRow *source = &s->work->forcing;
    source_terms(p, p->equation, &cells, cell, 1, 0, source, NULL);
    const int fields = p->equation->fields;
    const Vector here = fields_get(state, cell);
    Vector left = cell_state(fields, row_cells(source), 0);
    for (int f = 0; f < fields; f++) {
        sum_add(&balance->terms[f], fabs(left.of[f]));
    }
    for (int axis = 0; axis < p->grid.axes; axis++) {
        const int below = cell.of[axis] > 0 && !problem_is_solid(p, index_moved(cell, axis, -1));
        const int above =
            cell.of[axis] + 1 < p->grid.n[axis] && !problem_is_solid(p, index_moved(cell, axis, 1));
        const double over_span =
            below + above > 0 ? 1 / ((below + above) * grid_spacing(&p->grid, axis)) : 0;
        const Vector before = fields_get(state, index_moved(cell, axis, -below));
        Vector rise = fields_get(state, index_moved(cell, axis, above));
        const Vector low = p->equation->flux(&p->physics, axis, before);
        const Vector high = p->equation->flux(&p->physics, axis, rise);
        const Vector flux = p->equation->flux(&p->physics, axis, here);
        for (int f = 0; f < state->count; f++) {
            rise.of[f] = (rise.of[f] - before.of[f]) * over_span;
        }
        left.of[1 + axis] +=
            p->equation->bed_force ? p->equation->bed_force(&p->physics, here, rise) : 0;
        for (int f = 0; f < fields; f++) {
            const double radial =
                axis == 0 && p->curvature > 0
                    ? flux.of[f] - (f == 1 ? p->equation->pressure(&p->physics, here) : 0)
                    : 0;
            const double slope = (high.of[f] - low.of[f]) * over_span;
            left.of[f] -=
                slope +
                (radial != 0 ? p->curvature * radial / grid_point(&p->grid, 0, cell.of[0]) : 0);
            // The second part forgives a constant flux that is given to few digits.
            sum_add(&balance->terms[f],
                    fabs(slope) + 1e-2 * fabs(high.of[f]) / range_length(p->grid.extent[axis]));
        }
    }
    for (int f = 0; f < fields; f++) {
        sum_add(&balance->left[f], fabs(left.of[f]));
    }
}

// A state that is not steady would be frozen all the same, and the answer wrong.
static bool check_steady(const Space *s, const Fields *state, double *imbalance, Error *error) {
    const Box box = s->d.block.box;
    Balance balance = {0};
    for (int64_t n = 0; n < box_size(box); n++) {
        if (!problem_is_solid(s->d.p, box_cell(box, n))) {
            add_balance(s, state, box_cell(box, n), &balance);
        }
    }
    for (int f = 0; f < s->d.equation->fields; f++) {
        const double share =
            ranks_total(s->ranks, balance.left[f]) / ranks_total(s->ranks, balance.terms[f]);
        if (share > MOST_IMBALANCE) {
            return BAD_INPUT(
                error,
                "equilibrium: this state is not steady on this grid: %.0f%% of the terms in the "
                "equation for %s do not cancel. Give it without any disturbance",
                100 * share, s->d.p->equation->conserved[f]);
        }
        *imbalance = fmax(*imbalance, share);
    }
    return true;
}

bool find_steady_error(Space *s, const Fields *state, const Survey *survey, const Fields *zeros,
                       double *imbalance, Error *error) {
    if (!check_steady(s, state, imbalance, error)) {
        return false;
    }
    // From a start of zeros, the result is the rate itself, to the bit.
    Stage stage = {.start = zeros,
                   .in = state,
                   .out = &s->steady_error,
                   .weight = 1,
                   .dt = 1,
                   .rate_only = true};
    set_splitting(s, survey, &stage);
    space_sweep(s, &stage);
    s->d.steady_error = &s->steady_error;
    return true;
}
