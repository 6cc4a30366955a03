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
    bool needs_corners; // of the ghosts, to find shocks
    bool forced;        // by gravity, a source or an equilibrium
    bool loaded_wall[SIDE_COUNT];
    const Fields *steady_error; // or NULL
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

typedef struct {
    FieldRow flux;
    double kept[ROW]; // the limiter's share of the high-order flux
} FaceRow;

// One thread's scratch space, and its results.
typedef struct {
    Error error;             // of the first point where a source was not finite
    double strongest_source; // of a scalar law
    Survey survey;
    uint64_t limited_cells;
    Chunk chunk;
    PointRow ring[STENCIL_POINTS]; // the latest rows
    FaceRow x_faces, marched_faces[2];
    uint32_t shocked[2]; // for the latest two rows; see shocked_chunks()
    FieldRow forcing;
    FaceRow last_faces;     // the tile's right edge, row by row
    FieldRow columns;       // the cells around that edge
    PointRow column_points; // last, so that its idle end keeps the threads apart
} Workspace;

_Static_assert(STENCIL_POINTS *TILE_HEIGHT <= ROW, "the columns must fit into a row");

// Tiles are at most TILE_WIDTH by TILE_HEIGHT.
typedef struct {
    // Marches a tile along an axis. The pass of plane 0 comes last: it updates the cells, and adds
    // them
    // to the workspace's survey. Any other leaves its part of the rate of change in `out`.
    // `continued` says that the workspace's last sweep was of the tile just below, and saves
    // starting afresh.
    void (*sweep)(const Discretisation *d, const Stage *stage, Box tile, int axis, bool continued,
                  Workspace *work);

    // 1D: leaves the stencils of the CHUNK faces to the right of cells i, i + 1, ... in
    // work->chunk.
    void (*split)(const Discretisation *d, const Stage *stage, int64_t i, Workspace *work);
} StageKernels;
