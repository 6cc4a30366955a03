// Numerical fluxes through CHUNK faces that are adjacent in x, for any axis.
#pragma once

#include "space/stage.h"

#define prepare_points ISA_NAME(prepare_points)
#define set_uniform_alpha ISA_NAME(set_uniform_alpha)
#define find_shocks ISA_NAME(find_shocks)
#define chunk_fluxes ISA_NAME(chunk_fluxes)
#define split_faces ISA_NAME(split_faces)
#define fluxes_near_solids ISA_NAME(fluxes_near_solids)

// Rounds `count` up to whole cache lines.
void prepare_points(const Discretisation *d, const Stage *stage, int plane, const Cells *cells,
                    int count, double *points);

// Needed once before a stage's fluxes.
void set_uniform_alpha(const Discretisation *d, const Stage *stage, Chunk *chunk);

// Writes to `faces` from number `first` on. `shocks` is NULL, or what find_shocks() gave for them.
void chunk_fluxes(const Discretisation *d, const Stage *stage, int axis, const FacePoints *points,
                  const double *shocks, const Lookahead *ahead, FaceRow *faces, int first,
                  Chunk *chunk);

// The same for the faces below a span, from stencils that it gathers itself.
void fluxes_near_solids(const Discretisation *d, const Stage *stage, int axis, Span span, int first,
                        FaceRow *faces, Workspace *work);

// For the faces below `count` cells in a row: the jump in speed of any shock that crosses them.
void find_shocks(const Discretisation *d, const Stage *stage, int axis, Index first, int count,
                 double *shocks);

void split_faces(const Discretisation *d, const Stage *stage, int64_t i, Workspace *work);

// Stencils whose points lie at equal steps within one PointRow.
static inline FacePoints points_along(const double *first, int step) {
    FacePoints points;
    for (int s = 0; s < STENCIL_POINTS; s++) {
        points.point[s] = first + s * step;
    }
    return points;
}
