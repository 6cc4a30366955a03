// The space operator L of q_t = L(q) on one rank: boundaries, fluxes and sources, on all threads.
// With several ranks, every function that takes an Error is collective.
#pragma once

#include "mesh/halo.h"
#include "mesh/tiling.h"
#include "space/boundary.h"
#include "space/stage.h"

enum { PLANE_LIMIT = (MAX_AXES + 1) / 2 };

typedef struct {
    Discretisation d;
    Ranks ranks;
    Isa isa;
    const StageKernels *kernels;

    // A step needs the boundary at t + dt, t + dt/2 and t + dt again, so two sets take turns.
    Boundary boundaries[2][SIDE_COUNT];
    int turn;
    HaloBuffers halo;
    int planes;
    Tiling tilings[PLANE_LIMIT];
    int threads;
    int team;        // threads that the last stage really had
    Workspace *work; // one for each thread

    Fields steady_error, solids, diffused;
    bool solid_faces[MAX_AXES]; // whether any lie across the axis, on any rank

    Range initial_range[MAX_FIELDS]; // of the primitives
    Range imposed;                   // on a scalar by the sides, since the owner last emptied it
    double strongest_source;         // likewise
} Space;

// Chooses the kernels and this rank's block. Not collective, nor is the next.
bool space_plan(Space *s, const Problem *p, const Method *method, Ranks ranks, Error *error);
// With 0 threads, as many as pay off.
bool space_allocate(Space *s, int threads);
void space_free(Space *s);

// Fills the ghosts of a state at time t, and surveys it with them. Fails if a formula does.
bool space_complete(Space *s, const Fields *fields, double t, Survey *survey, Error *error);

// Runs a stage, then does the same for its output.
bool space_stage(Space *s, const Stage *stage, Survey *survey, int64_t *limited_cells,
                 Error *error);

// The passes alone: no ghosts and no survey.
void space_sweep(Space *s, const Stage *stage);

Survey space_survey(const Space *s, Cells cells, int64_t count);
