// The solver's state, shared by the files of this folder.
#pragma once

#include "solver/boundary.h"
#include "solver/halo.h"
#include "solver/solver.h"
#include "solver/stage.h"

// A block is cut into columns x bands tiles, which the threads share.
typedef struct {
    int64_t columns, bands, width;
} Tiling;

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

    Boundary boundaries[SIDE_COUNT];
    HaloBuffers halo;
    Tiling tiling;
    int threads;
    Workspace *work; // one for each thread

    double seconds;
    int64_t timed_steps;
};

// Collective. Fills the ghosts of `fields` for time t, and merges the workspaces' surveys and those
// of the Dirichlet ghosts over all ranks. Fails if a formula does.
bool complete_fields(Solver *s, const Fields *fields, double t, Survey *survey, Error *error);

// Collective. Runs a stage and completes its output for time `next_t`.
bool run_stage(Solver *s, const Stage *stage, double next_t, Survey *survey, int64_t *limited_cells,
               Error *error);

// Adds any number of cells to the first workspace's survey.
void survey_cells(const Solver *s, Cells cells, int64_t count);

// Collective. Says which cell is the first that is not admissible, and why.
void describe_bad_cell(const Solver *s, const Fields *fields, Error *error);

void set_splitting_speeds(const Case *c, const Survey *survey, Stage *stage);
