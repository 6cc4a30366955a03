// The solver's state, shared by the files of this folder.
#pragma once

#include "solver/boundary.h"
#include "solver/bounds.h"
#include "solver/halo.h"
#include "solver/signals.h"
#include "solver/solver.h"
#include "solver/stage.h"
#include "solver/tiling.h"

struct Solver {
    const Case *c;
    Ranks ranks;
    Isa isa;
    const StageKernels *kernels;
    Discretisation discretisation;

    Fields state;      // with its ghosts filled
    Survey survey;     // of the state and its Dirichlet ghosts, over all ranks
    Fields scratch[2]; // the stages write here, so a failed step leaves the state as it was
    Progress progress;

    // A step needs the boundary at t + dt, t + dt/2 and t + dt again, so two sets take turns.
    Boundary boundaries[2][SIDE_COUNT];
    int turn;
    HaloBuffers halo;
    Tiling tiling;
    Workspace *work; // one for each thread

    Signals signals;
    Bounds bounds;
    Fields steady_error;
    Range initial_range[MAX_FIELDS]; // of the primitives
    Vector initial_totals;
    Range reachable;         // by a scalar, from the data and sources so far
    Range imposed;           // by the sides, in the stages since that was widened
    double strongest_source; // likewise
    Vitals vitals;
    int team; // threads that the last stage really had
    double seconds;
    int64_t timed_steps;
};

#define ANY_VALUE ((Range){-HUGE_VAL, HUGE_VAL})

// Collective. Fills the ghosts of a new state and surveys it. Fails if a formula does.
bool complete_state(Solver *s, Error *error);

// Collective. Runs a stage, then does the same for its output, which stands for time `next_t`.
bool run_stage(Solver *s, const Stage *stage, double next_t, Survey *survey, int64_t *limited_cells,
               Error *error);

// Collective. Says which cell is the first that is not admissible, or as a scalar not allowed, and
// why.
void describe_bad_cell(const Solver *s, const Fields *fields, Range allowed, Error *error);

void set_splitting(const Solver *s, const Survey *survey, Stage *stage);
// The sweep alone: no ghosts and no survey.
void sweep_only(Solver *s, const Stage *stage);

// The rest are collective.
bool set_initial_data(Solver *s, Error *error);
// Completes the state, and refuses it unless it is admissible.
bool accept_state(Solver *s, Error *error);
// For an equilibrium that is in the state.
bool find_steady_error(Solver *s, Error *error);
bool find_data_range(const Solver *s, Range *range, Error *error);
// Also brings the vitals up to date. Infinite if nothing moves.
double choose_step(Solver *s);

// ax/dx + ay/dy, with no speed counted as less than `least`. dt times this is the Courant number.
double crossing_rate(const Case *c, const Survey *survey, double least);
Range with_wall_images(const Case *c, Range range);
