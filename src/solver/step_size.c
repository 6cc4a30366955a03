// The length of a step: what the waves allow, and what resolves the forcing.
#include "solver/internal.h"

#include "solver/source_step.h"

#define USUAL_CFL 0.4
// A fixed dt is too long if this many times the usual step would be shorter.
#define TOLERATED_BOLDNESS 5

double crossing_rate(const Case *c, const Survey *survey, double least) {
    double rate = 0;
    for (int axis = 0; axis < c->grid.axes; axis++) {
        rate += fmax(least, fastest_along(survey, axis)) / grid_spacing(&c->grid, axis);
    }
    return rate;
}

// Infinite if nothing moves.
static double wave_step(const Solver *s) {
    const Case *c = s->c;
    const Survey *speeds = c->alpha_kind == ALPHA_FIXED ? &(const Survey){0} : &s->survey;
    return c->dt > 0 ? c->dt : c->cfl / crossing_rate(c, speeds, c->alpha);
}

static double resolve_sources(const Solver *s, SourceStep limits) {
    const Box box = solver_box(s);
    const Box runs = box_with(box, 0, 0, divide_up(box.count[0], TILE_WIDTH));
    double shortest = limits.longest;
#pragma omp parallel for reduction(min                                                             \
                                   : shortest)                                                     \
    num_threads(s->tiling.threads) if (s->tiling.threads > 1)
    for (int64_t n = 0; n < box_size(runs); n++) {
        const unsigned mode = isa_enter_kernel_mode();
        Index first = box_cell(runs, n);
        first.of[0] = box.first[0] + first.of[0] * TILE_WIDTH;
        const int count = (int)min_index(TILE_WIDTH, box_end(box, 0) - first.of[0]);
        shortest = fmin(shortest, source_step(&s->discretisation, &s->state, first, count, limits));
        isa_restore_mode(mode);
    }
    return ranks_union(s->ranks, (Range){shortest, shortest}).low;
}

static double forced_step(const Solver *s, double longest, double boldness) {
    const Case *c = s->c;
    const Range data = s->initial_range[0];
    const double t = s->progress.t;
    SourceStep limits = {t, signals_step(&s->signals, c, t, longest, boldness), boldness,
                         fmax(-data.low, data.high)};
    if (case_has_source(c) || case_has_gravity(c)) {
        limits.longest = resolve_sources(s, limits);
    }
    if (state_any(&c->source, formula_uses_time)) { // it may be about to wake
        limits.t += limits.longest;
        limits.longest = resolve_sources(s, limits);
    }
    return limits.longest;
}

double choose_step(Solver *s) {
    const Case *c = s->c;
    const double rate = crossing_rate(c, &s->survey, c->alpha);
    const double dt = wave_step(s);
    const double longest = fmin(dt, c->final_time - s->progress.t);
    Vitals *vitals = &s->vitals;
    vitals->fastest = fmax(vitals->fastest, fastest_of(&s->survey));
    vitals->courant = fmax(vitals->courant, rate > 0 ? dt * rate : c->cfl);
    if (!(longest > 0) || vitals->forcing_step > 0) {
        return dt;
    }
    const double forced =
        forced_step(s, longest, c->dt > 0 ? TOLERATED_BOLDNESS : c->cfl / USUAL_CFL);
    if (c->dt > 0 && forced < longest) {
        vitals->forcing_step = forced_step(s, longest, 1);
    }
    return c->dt > 0 || forced == longest ? dt : forced;
}
