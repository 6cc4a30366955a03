// One Runge-Kutta stage, as the hot files see it.
#pragma once

#include "solver/block.h"
#include "solver/fields.h"
#include "solver/source.h"

// What stays the same throughout a run.
typedef struct {
    const Case *c;
    const Equation *equation; // with this instruction set's kernels
    const Basis *basis[MAX_AXES];

    Reconstruction *reconstruct;
    StencilNeeds needs;
    Block block;
    bool needs_corners; // of the ghosts, to find shocks
    bool forced;        // by gravity, a source or an equilibrium
    bool loaded_wall[SIDE_COUNT];
    const Fields *steady_error; // or NULL
} Discretisation;

// out = start + weight (carry (in - start) + dt L(in)), which leaves a steady state exactly as it
// is.
typedef struct {
    const Fields *start, *in, *out;
    double weight, carry, t, dt;
    double alpha[MAX_AXES][MAX_WAVES]; // unless local
    double cross_alpha[MAX_AXES];      // the most that a shock may raise alpha to; 0 if it cannot
    // The stencils are multiplied by a power of two, so that the weights cannot overflow or
    // underflow.
    double scale[MAX_AXES][MAX_FIELDS];
    bool scaled;                          // whether any of them is not 1
    double epsilon[MAX_AXES][MAX_FIELDS]; // for those scaled, doubled split fluxes
    const Fields
        *mean_flux; // if not NULL, becomes kept_flux times itself plus flux_share times the flux
    double kept_flux, flux_share;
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
    FaceRow x_faces, y_faces[2];
    FieldRow forcing;
    FaceRow last_faces;     // the tile's right edge, row by row
    FieldRow columns;       // the cells around that edge
    PointRow column_points; // last, so that its idle end keeps the threads apart
} Workspace;

_Static_assert(STENCIL_POINTS *TILE_HEIGHT <= ROW, "the columns must fit into a row");

// Tiles are at most TILE_WIDTH by TILE_HEIGHT.
typedef struct {
    // Updates a tile, and adds the new cells to the workspace's survey. `continued` says that the
    // workspace's last sweep was of the tile just below, in this stage, and saves starting afresh.
    void (*sweep)(const Discretisation *d, const Stage *stage, Box tile, bool continued,
                  Workspace *work);

    // 1D: leaves the stencils of the CHUNK faces to the right of cells i, i + 1, ... in
    // work->chunk.
    void (*split)(const Discretisation *d, const Stage *stage, int64_t i, Workspace *work);
} StageKernels;
