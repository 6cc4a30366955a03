// A pass over one tile, as the parts of the sweep see it.
#pragma once

#include "base/simd.h"
#include "space/stage.h"

typedef struct {
    const Discretisation *d;
    const Stage *stage;
    Workspace *work;
    Index corner;                // the tile's first cell
    int axis;                    // of the march
    int width;                   // in cells
    int x_faces;                 // that each row finds for itself
    bool planar;                 // there are faces along the march: not in 1D
    bool updates;                // the last pass, which also has the faces along x
    bool quiet;                  // all its stencils are uniform
    bool watches;                // for shocks
    bool amends;                 // the fluxes, at walls or for viscosity
    bool resumes;                // `out` holds the rate that the earlier passes found
    double dt_dx[2], over_dx[2]; // along x and the march
} Sweep;

// Cell i of the tile, in row j of the grid.
KERNEL Index sweep_cell(const Sweep *s, int64_t i, int64_t j) {
    Index cell = {{s->corner.of[0] + i}};
    FOR_UNROLLED (axis, 1, MAX_AXES) {
        cell.of[axis] = axis == s->axis ? j : s->corner.of[axis];
    }
    return cell;
}

// A row of the tile, its points, and the fluxes around it.
typedef struct {
    int64_t j;
    const double *points;
    const double *in;
    int64_t in_plane;    // between its fields
    const double *start; // its first cell's first field
    double *out;
    FaceRow *across, *below, *above;
} Row;

// Where to put an error, unless one has been found already.
static inline Error *first_error(Workspace *work) {
    return work->error.status == STATUS_OK ? &work->error : NULL;
}
