// One Runge-Kutta stage, as the hot files see it.
#pragma once

#include "mesh/block.h"
#include "mesh/fields.h"
#include "problem/method.h"
#include "problem/problem.h"

// What stays the same throughout a run.
typedef struct {
    const Problem *p;
    const Method *method;
    const Equation *equation; // with this instruction set's kernels
    const Bases *bases;

    Reconstructor *reconstruct;
    StencilNeeds needs;
    Block block;
    bool watches_shocks;
    bool forced; // the rate of change has more than the differences of the fluxes
    bool loaded_wall[SIDE_COUNT];
    bool sealed[SIDE_COUNT]; // some flux through it must be stopped by hand
    bool moving_coefficients;

    // Each is NULL unless the problem has it.
    const Fields *steady_error;
    const Fields *solids;   // see solids.h
    const Fields *diffused; // see viscosity.h
} Discretisation;

// What a StageRule says, with dt its own step.
typedef struct {
    const Fields *start, *in, *out;
    int recall_count;
    struct {
        const Fields *fields;
        double weight;
    } recall[MAX_REGISTERS];
    double weight, carry, t, dt;
    double next_t;     // that `out` stands for
    bool rate_only;    // `out` is no state
    double size;       // of the first field: the length of a scalar's range, or the greatest depth
    Vector negligible; // times the first field, the least change in a momentum that is not dropped

    double alpha[MAX_AXES][MAX_WAVES]; // unless local
    double cross_alpha[MAX_AXES];      // the most that a shock may raise alpha to; 0 if it cannot
    // The stencils are multiplied by a power of two, so that the weights cannot overflow or
    // underflow.
    Vector scale[MAX_AXES];
    bool scaled;                          // whether any of them is not 1
    double epsilon[MAX_AXES][MAX_FIELDS]; // for those scaled, doubled split fluxes
    const Fields *mean_flux;              // if not NULL, gains flux_share times the flux
    double flux_share;
    bool limit; // for positivity
    double limiter_reach[MAX_AXES];
} Stage;

// One thread's scratch space, and its results.
typedef struct {
    Error error;             // of the first point where a source was not finite
    double strongest_source; // of a scalar law
    Survey survey;
    uint64_t limited_cells;
    Chunk chunk;
    PointRow ring[STENCIL_POINTS]; // the latest rows
    FaceRow x_faces, marched_faces[2];
    FaceRow no_faces; // zeros

    Box next; // the row where the last march ended, from which another can go on without starting
              // afresh
    uint32_t shocked[2]; // for the latest two rows; see shocked_chunks()
    FieldRow forcing;
    FaceGradients gradients;
    FieldRow stresses[3 + 1]; // the viscous flux itself: three rows of the march, and that along x

    FaceRow last_faces;     // the tile's right edge, row by row
    FieldRow columns;       // the cells around that edge
    PointRow column_points; // last, so that its idle end keeps the threads apart
} Workspace;

_Static_assert(STENCIL_POINTS *TILE_HEIGHT <= ROW, "the columns must fit into a row");

// Tiles are at most TILE_WIDTH by TILE_HEIGHT.
typedef struct {
    // Marches a tile along an axis. The pass of plane 0 comes last: it updates the cells, and adds
    // them to the workspace's survey. Any other leaves its part of the rate of change in `out`.

    void (*sweep)(const Discretisation *d, const Stage *stage, Box tile, int axis, Workspace *work);

    // 1D: leaves the stencils of the CHUNK faces to the right of cells i, i + 1, ... in
    // work->chunk.
    void (*split)(const Discretisation *d, const Stage *stage, int64_t i, Workspace *work);
} StageKernels;
