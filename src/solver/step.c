// Time stepping: SSP-RK3 (Shu and Osher 1988), and what to do when a step fails.
#include "solver/internal.h"

#include "base/machine.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

enum { MOST_HALVINGS = 40, FRONT_INTERVAL = 64 };

#define MOST_STEPS 1e12 // years of work on the smallest grid

typedef enum { STEP_DONE, STEP_TOO_FAST, STEP_INADMISSIBLE, STEP_ERROR } Outcome;

static bool can_limit(const Case *c) {
    return c->positivity && c->equation->limit_flux;
}

// A step whose size the user chose, or chose to be unstable, is never changed.
static bool can_shorten(const Case *c) {
    return c->cfl > 0 && c->cfl <= 1 && c->alpha_kind != ALPHA_FIXED;
}

// Each axis gets a share of the update in proportion to its rate (Hu, Adams and Shu 2013).
static void turn_limiter_on(const Case *c, const Survey *survey, Stage *stage) {
    stage->limit = true;
    for (int axis = 0; axis < c->grid.axes; axis++) {
        stage->limiter_reach[axis] =
            2 * stage->dt * crossing_rate(c, survey, 0) / fastest_along(survey, axis);
    }
}

// Runs the stage, and again with the limiter if it needs one. `survey` moves from input to output.
static Outcome take_stage(Solver *s, Stage stage, double next_t, Survey *survey, Progress *progress,
                          Error *error) {
    const Survey before = *survey;
    set_splitting(s, &before, &stage);
    bool ok = run_stage(s, &stage, next_t, survey, &progress->limited_cells, error);
    if (ok && survey->inadmissible && can_limit(s->c)) {
        turn_limiter_on(s->c, &before, &stage);
        progress->limited_stages++;
        ok = run_stage(s, &stage, next_t, survey, &progress->limited_cells, error);
    }
    if (ok && survey->inadmissible) {
        describe_bad_cell(s, stage.out, ANY_VALUE, error);
        return STEP_INADMISSIBLE;
    }
    return ok ? STEP_DONE : STEP_ERROR;
}

// A scalar cannot leave the range of its data by more than its source adds. One that is out by as
// much again has run away.
static bool stays_in_reach(Solver *s, const Fields *fields, Range values, double dt, Error *error) {
    if (s->state.count > 1) {
        return true;
    }
    Range reach = with_wall_images(s->c, range_union(s->reachable, s->imposed));
    reach = s->reachable =
        (Range){reach.low - dt * s->strongest_source, reach.high + dt * s->strongest_source};
    s->strongest_source = 0;
    const double margin = range_length(reach) + 1e-9 * fabs(reach.high);
    const Range allowed = {reach.low - margin, reach.high + margin};
    if (values.low >= allowed.low && values.high <= allowed.high) {
        return true;
    }
    describe_bad_cell(s, fields, allowed, error);
    return FAIL_WITHIN(error, "it has run away from the %g to %g that its data allow", reach.low,
                       reach.high);
}

static bool exceeds(Range values, Range bounds, double share) {
    const double slack = share * fmax(-bounds.low, bounds.high);
    return values.low < bounds.low - slack || values.high > bounds.high + slack;
}

// For the step from time t that has just been taken, whose start is still in scratch.
static bool keep_bounds(Solver *s, const Survey *before, double t, Error *error) {
    if (!exceeds(s->survey.values, s->bounds.range, 0)) {
        return true;
    }
    BoundedStep step = {.start = &s->scratch[0], .end = &s->state, .t = t, .dt = s->progress.t - t};
    for (int axis = 0; axis < s->c->grid.axes; axis++) {
        step.speed[axis] = fastest_along(before, axis);
    }
    bounds_enforce(&s->bounds, s->c, &s->discretisation.block, &s->halo, s->ranks, step);
    const bool ok = complete_state(s, error);
    s->vitals.unbounded |=
        exceeds(s->survey.values, range_union(s->bounds.range, s->imposed), 1e-10);
    return ok;
}

// One alpha for the whole grid draws a false shelf ahead of a strong front that is much slower.
static void look_for_slow_fronts(Solver *s) {
    const Box box = solver_box(s);
    double slowest = HUGE_VAL;
    for (int64_t r = 0; r < box_size(box_rows(box)); r++) {
        const Cells cells = fields_cells(&s->state, box_cell(box_rows(box), r));
        for (int axis = 0; axis < s->c->grid.axes; axis++) {
            slowest =
                fmin(slowest, s->discretisation.equation->slowest_front(
                                  &s->c->physics, &cells, s->state.stride[axis], box.count[0]));
        }
    }
    slowest = ranks_union(s->ranks, (Range){slowest, slowest}).low;
    s->vitals.overtaking =
        fmax(s->vitals.overtaking, fmax(s->c->alpha, fastest_of(&s->survey)) / slowest);
}

// Changes the solver's state only if the whole step succeeds.
static Outcome try_step(Solver *s, double end, Error *error) {
    const Case *c = s->c;
    const double t = s->progress.t;
    const double dt = end - t;
    const Stage stages[] = {
        {.start = &s->state,
         .in = &s->state,
         .out = &s->scratch[0],
         .weight = 1,
         .flux_share = 1.0 / 6,
         .t = t,
         .dt = dt},
        {.start = &s->state,
         .in = &s->scratch[0],
         .out = &s->scratch[1],
         .weight = 0.25,
         .flux_share = 1.0 / 6,
         .t = end,
         .dt = dt},
        {.start = &s->state,
         .in = &s->scratch[1],
         .out = &s->scratch[0],
         .weight = 2.0 / 3,
         .flux_share = 2.0 / 3,
         .t = t + dt / 2,
         .dt = dt},
    };
    Survey survey = s->survey;
    Progress progress = s->progress;
    for (int i = 0; i < COUNT_OF(stages); i++) {
        // Inflow, a source or a blast can speed the waves up far beyond what dt was chosen for.
        if (can_shorten(c) && dt * crossing_rate(c, &survey, 0) > fmax(1, 2 * c->cfl)) {
            error_set(error, STATUS_BREAKDOWN, "the wave speeds grow without bound");
            return STEP_TOO_FAST;
        }
        const double next_t = i + 1 < COUNT_OF(stages) ? stages[i + 1].t : end;
        Stage stage = stages[i];
        stage.carry = 1;
        stage.mean_flux = c->bounded ? &s->bounds.flux : NULL;
        stage.kept_flux = i > 0;
        const Outcome outcome = take_stage(s, stage, next_t, &survey, &progress, error);
        if (outcome != STEP_DONE) {
            return outcome;
        }
    }
    if (!stays_in_reach(s, &s->scratch[0], survey.values, dt, error)) {
        return STEP_ERROR;
    }
    const Survey before = s->survey;
    const Fields old = s->state;
    s->state = s->scratch[0];
    s->scratch[0] = old;
    s->survey = survey;
    s->progress = progress;
    s->progress.t = end;
    s->progress.steps++;
    return !c->bounded || keep_bounds(s, &before, t, error) ? STEP_DONE : STEP_ERROR;
}

// Stretches the step by a hair rather than leave a sliver that is only the round-off in t.
static double end_of_step(const Progress *progress, double dt, double until) {
    const double round_off = (double)progress->steps * DBL_EPSILON * until;
    const double slack = fmin(1e-6 * dt + round_off, 0.01 * dt);
    return progress->t + dt + slack >= until ? until : progress->t + dt;
}

static bool advance(Solver *s, double until, Error *error) {
    const Case *c = s->c;
    const double dt = choose_step(s);
    if (!(dt * MOST_STEPS > until)) {
        return FAIL(error, s->progress.steps > 0 ? STATUS_BREAKDOWN : STATUS_BAD_INPUT,
                    "with dt = %g, reaching t = %g would take more than the limit of %g steps", dt,
                    until, MOST_STEPS);
    }
    double end = end_of_step(&s->progress, dt, until);
    for (int halvings = 0; halvings <= MOST_HALVINGS && end > s->progress.t; halvings++) {
        const Outcome outcome = try_step(s, end, error);
        if (outcome == STEP_DONE) {
            s->progress.shortened_steps += halvings > 0;
            if (c->equation->slowest_front && c->alpha_kind != ALPHA_LOCAL &&
                (s->progress.steps % FRONT_INTERVAL == 0 || end == c->final_time)) {
                look_for_slow_fronts(s);
            }
            return true;
        }
        // A source may fail only because a stage has overshot the fields that it is defined for.
        const bool overshot = error->status == STATUS_BAD_INPUT && can_shorten(c) &&
                              state_any(&c->source, formula_uses_fields);
        if ((outcome == STEP_ERROR && !overshot) ||
            (outcome == STEP_INADMISSIBLE && !(can_limit(c) && can_shorten(c)))) {
            break;
        }
        end = s->progress.t + (end - s->progress.t) / 2;
    }
    return false;
}

bool solver_step(Solver *solver, double until, Error *error) {
    const double start = machine_seconds();
    const bool ok = advance(solver, until, error);
    solver->seconds += machine_seconds() - start;
    solver->timed_steps += ok;
    if (!ok && error->status == STATUS_BREAKDOWN) {
        error_prefix(error, "the solution broke down in step %" PRId64 ", from t = %.9g",
                     solver->progress.steps + 1, solver->progress.t);
    }
    return ok;
}

bool solver_finished(const Solver *solver) {
    const Case *c = solver->c;
    return solver->progress.t >= c->final_time ||
           (c->max_steps > 0 && solver->progress.steps >= c->max_steps);
}

bool solver_run(Solver *solver, Error *error) {
    while (!solver_finished(solver)) {
        if (!solver_step(solver, solver->c->final_time, error)) {
            return false;
        }
    }
    return true;
}
