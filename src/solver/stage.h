// One Runge-Kutta stage, as the hot files see it.
#pragma once

#include "solver/block.h"
#include "solver/fields.h"
#include "solver/source.h"

// What stays the same throughout a run.
typedef struct {
    const Case *c;
    const Equation *equation; // with this instruction set's kernels
    const Basis *basis;
    Method method; // its epsilon is scaled for the doubled split fluxes
    Reconstruction *reconstruct;
    StencilNeeds needs;
    Block block;
} Discretisation;

// What a look at some cells found.
typedef struct {
    double fastest[MAX_AXES][MAX_WAVES];
    bool inadmissible;
} Survey;

// out = start + weight ((in - start) + dt L(in)), which leaves a steady state exactly as it is.
typedef struct {
    const Fields *start, *in, *out;
    double weight, t, dt;
    double alpha[MAX_AXES][MAX_WAVES]; // unless local
    bool limit;                        // for positivity
    double limiter_reach[MAX_AXES];
} Stage;

typedef struct {
    FieldRow flux;
    double kept[ROW]; // the limiter's share of the high-order flux
} FaceRow;

// One thread's scratch space, and its results.
typedef struct {
    Chunk chunk;
    PointRow x_points, y_points[STENCIL_POINTS]; // the latter a ring of rows
    FaceRow x_faces, y_faces[2];
    FieldRow column;    // of cells, laid out as a row
    FaceRow last_faces; // the right edge of each of the tile's rows
    FieldRow forcing;
    Source source;
    Survey survey;
    uint64_t limited_cells;
} Workspace;

// Boxes are in the block's indices, and at most TILE_WIDTH wide and high.
typedef struct {
    // Updates a tile, and adds the new cells to the workspace's survey.
    void (*sweep)(const Discretisation *d, const Stage *stage, Box tile, Workspace *work);

    // Adds cells to the workspace's survey.
    void (*survey)(const Discretisation *d, const Cells *cells, int64_t count, Workspace *work);

    // 1D: leaves the stencils of the CHUNK faces to the right of cells i, i + 1, ... in
    // work->chunk.
    void (*split)(const Discretisation *d, const Stage *stage, int64_t i, Workspace *work);
} StageKernels;
