// Time stepping: the choice of dt, SSP-RK3 (Shu and Osher 1988), and what to do when a step fails.
#include "solver/internal.h"

#include "base/machine.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

enum { MOST_HALVINGS = 40 };

#define MOST_STEPS 1e12 // years of work on the smallest grid

typedef enum { STEP_DONE, STEP_TOO_FAST, STEP_INADMISSIBLE, STEP_ERROR } Outcome;

static double fastest_along(const Survey *survey, int axis) {
    double fastest = 0;
    for (int wave = 0; wave < MAX_WAVES; wave++) {
        fastest = fmax(fastest, survey->fastest.along[axis][wave]);
    }
    return fastest;
}

// ax/dx + ay/dy, with no speed counted as less than `least`. dt times this is the Courant number.
static double crossing_rate(const Case *c, const Survey *survey, double least) {
    double rate = 0;
    for (int axis = 0; axis < c->grid.axes; axis++) {
        rate += fmax(least, fastest_along(survey, axis)) / grid_spacing(&c->grid, axis);
    }
    return rate;
}

// Infinite if nothing moves.
static double full_step(const Solver *s) {
    const Case *c = s->c;
    const Survey *speeds = c->alpha_kind == ALPHA_FIXED ? &(const Survey){0} : &s->survey;
    return c->dt > 0 ? c->dt : c->cfl / crossing_rate(c, speeds, c->alpha);
}

Vitals solver_vitals(const Solver *solver) {
    const double rate = crossing_rate(solver->c, &solver->survey, solver->c->alpha);
    return (Vitals){
        .fastest = fmax(fastest_along(&solver->survey, 0), fastest_along(&solver->survey, 1)),
        .courant = rate > 0 ? full_step(solver) * rate : solver->c->cfl,
        .temperature_ratio = solver->initial_temperature.high / solver->initial_temperature.low,
    };
}

void set_splitting_speeds(const Case *c, const Survey *survey, Stage *stage) {
    const int waves = c->equation->waves;
    for (int axis = 0; axis < c->grid.axes; axis++) {
        // A wall stands for the flow's mirror image, whose waves run the other way. Unless those
        // count too, mass and energy leak through it.
        const int low = low_side(axis);
        const bool mirrored =
            side_has(&c->sides[low], BC_WALL) || side_has(&c->sides[low + 1], BC_WALL);
        const double *fastest = survey->fastest.along[axis];
        for (int wave = 0; wave < waves; wave++) {
            const double image = mirrored ? fastest[waves - 1 - wave] : 0;
            stage->alpha[axis][wave] =
                c->alpha_kind == ALPHA_FIXED ? c->alpha : fmax(fastest[wave], image);
        }
    }
}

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
    set_splitting_speeds(s->c, &before, &stage);
    bool ok = run_stage(s, &stage, next_t, survey, &progress->limited_cells, error);
    if (ok && survey->inadmissible && can_limit(s->c)) {
        turn_limiter_on(s->c, &before, &stage);
        progress->limited_stages++;
        ok = run_stage(s, &stage, next_t, survey, &progress->limited_cells, error);
    }
    if (ok && survey->inadmissible) {
        describe_bad_cell(s, stage.out, error);
        return STEP_INADMISSIBLE;
    }
    return ok ? STEP_DONE : STEP_ERROR;
}

// Changes the solver's state only if the whole step succeeds.
static Outcome try_step(Solver *s, double end, Error *error) {
    const Case *c = s->c;
    const double t = s->progress.t;
    const double dt = end - t;
    const Stage stages[] = {
        {.start = &s->state, .in = &s->state, .out = &s->scratch[0], .weight = 1, .t = t, .dt = dt},
        {.start = &s->state,
         .in = &s->scratch[0],
         .out = &s->scratch[1],
         .weight = 0.25,
         .t = end,
         .dt = dt},
        {.start = &s->state,
         .in = &s->scratch[1],
         .out = &s->scratch[0],
         .weight = 2.0 / 3,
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
        const Outcome outcome = take_stage(s, stages[i], next_t, &survey, &progress, error);
        if (outcome != STEP_DONE) {
            return outcome;
        }
    }
    const Fields old = s->state;
    s->state = s->scratch[0];
    s->scratch[0] = old;
    s->survey = survey;
    s->progress = progress;
    s->progress.t = end;
    s->progress.steps++;
    return STEP_DONE;
}

// Stretches the step by a hair rather than leave a sliver that is only the round-off in t.
static double end_of_step(const Progress *progress, double dt, double until) {
    const double round_off = (double)progress->steps * DBL_EPSILON * until;
    const double slack = fmin(1e-6 * dt + round_off, 0.01 * dt);
    return progress->t + dt + slack >= until ? until : progress->t + dt;
}

static bool advance(Solver *s, double until, Error *error) {
    const Case *c = s->c;
    const double dt = full_step(s);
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
            return true;
        }
        if (outcome == STEP_ERROR ||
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
