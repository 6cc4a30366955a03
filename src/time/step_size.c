#include "time/step_size.h"

#include "time/source_step.h"

// A fixed dt is too long if this many times the usual step would be shorter.
#define TOLERATED_BOLDNESS 5

double crossing_rate(const Problem *p, const Survey *survey, double least) {
    double rate = 0;
    for (int axis = 0; axis < p->grid.axes; axis++) {
        rate += fmax(least, fastest_along(survey, axis)) / grid_spacing(&p->grid, axis);
    }
    return rate;
}

// Infinite if nothing moves.
static double wave_step(const Stepper *s) {
    const Survey *speeds = s->method->alpha_kind == ALPHA_FIXED ? &(const Survey){0} : &s->survey;
    return s->method->dt > 0 ? s->method->dt
                             : s->method->cfl / crossing_rate(s->p, speeds, s->method->alpha);
}

static double resolve_sources(const Stepper *s, SourceStep limits) {
    const Box box = s->space.d.block.box;
    const Box runs = box_with(box, 0, 0, divide_up(box.count[0], TILE_WIDTH));
    double shortest = limits.longest;
#pragma omp parallel for reduction(min                                                             \
                                   : shortest)                                                     \
    num_threads(s->space.threads) if (s->space.threads > 1)
    for (int64_t n = 0; n < box_size(runs); n++) {
        const unsigned mode = isa_enter_kernel_mode();
        Index first = box_cell(runs, n);
        first.of[0] = box.first[0] + first.of[0] * TILE_WIDTH;
        const int count = (int)min_index(TILE_WIDTH, box_end(box, 0) - first.of[0]);
        shortest = fmin(shortest, source_step(&s->space.d, s->registers, first, count, limits));
        isa_restore_mode(mode);
    }
    return ranks_union(s->space.ranks, (Range){shortest, shortest}).low;
}

static double forced_step(const Stepper *s, double longest, double boldness) {
    const Problem *p = s->p;
    const Range data = s->space.initial_range[0];
    const double t = s->progress.t;
    SourceStep limits = {
        t, signals_step(&s->signals, p, t, longest, (Boldness){boldness, s->method->dt > 0}),
        boldness, fmax(-data.low, data.high)};
    if (problem_has_source(p) || problem_has_gravity(p)) {
        limits.longest = resolve_sources(s, limits);
    }
    if (state_any(&p->source, formula_uses_time)) { // it may be about to wake
        limits.t += limits.longest;
        limits.longest = resolve_sources(s, limits);
    }
    return limits.longest;
}

double choose_step(Stepper *s) {
    const Problem *p = s->p;
    const double rate = crossing_rate(p, &s->survey, s->method->alpha);
    const double dt = wave_step(s);
    const double longest = fmin(dt, p->final_time - s->progress.t);
    Vitals *vitals = &s->vitals;
    const Integrator *integrator = s->method->integrator;
    vitals->fastest = fmax(vitals->fastest, fastest_of(&s->survey));
    vitals->courant = fmax(vitals->courant, rate > 0 ? dt * rate : s->method->cfl);
    if (!(longest > 0) || vitals->forcing_step > 0) {
        return dt;
    }
    const double forced = forced_step(
        s, longest,
        integrator->boldness *
            (s->method->dt > 0 ? TOLERATED_BOLDNESS : s->method->cfl / integrator->usual_cfl));
    if (s->method->dt > 0 && forced < longest) {
        vitals->forcing_step = forced_step(s, longest, integrator->boldness);
    }
    return s->method->dt > 0 || forced == longest ? dt : forced;
}
