// Numerical fluxes through a row of faces that are adjacent in x, for either axis.
#pragma once

#include "solver/stage.h"

#define prepare_points ISA_NAME(prepare_points)
#define face_fluxes ISA_NAME(face_fluxes)
#define split_faces ISA_NAME(split_faces)

void prepare_points(const Discretisation *d, const Stage *stage, int axis, Cells cells, int count,
                    PointRow *row);

// Cells that will be needed soon. They are fetched while the fluxes keep the core busy.
typedef struct {
    const Fields *fields; // NULL if there are none
    int64_t i, j;
} Upcoming;

void face_fluxes(const Discretisation *d, const Stage *stage, int axis, FacePoints points,
                 int count, Upcoming upcoming, FaceRow *faces, Workspace *work);

void split_faces(const Discretisation *d, const Stage *stage, int64_t i, Workspace *work);

// Along x the stencil's points are neighbours within one row.
static inline FacePoints points_along(const PointRow *row) {
    FacePoints points;
    for (int s = 0; s < STENCIL_POINTS; s++) {
        points.point[s] = row->value + s;
    }
    return points;
}
