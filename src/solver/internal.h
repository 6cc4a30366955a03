// The solver's state, shared by the files of this folder.
#pragma once

#include "solver/boundary.h"
#include "solver/halo.h"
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

    Range initial_temperature; // p / rho of a gas
    double seconds;
    int64_t timed_steps;
};

// Collective. Fills the ghosts of a new state and surveys it. Fails if a formula does.
bool complete_state(Solver *s, Error *error);

// Collective. Runs a stage, then does the same for its output, which stands for time `next_t`.
bool run_stage(Solver *s, const Stage *stage, double next_t, Survey *survey, int64_t *limited_cells,
               Error *error);

// Collective. Says which cell is the first that is not admissible, and why.
void describe_bad_cell(const Solver *s, const Fields *fields, Error *error);

void set_splitting_speeds(const Case *c, const Survey *survey, Stage *stage);
