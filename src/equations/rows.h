// The small buffers through which the solver and an equation's kernels talk.
//
// Kernels work in the frame of one axis. Fields are put into "slots", with the normal momentum in
// the same slot for x and y, so one piece of code serves both and transposing is exact.
#pragma once

#include "base/common.h"
#include "reconstruct/reconstruct.h"

#include <stddef.h>

enum {
    CHUNK = STENCIL_BATCH / (2 * MAX_FIELDS), // faces handled together; two winds for each field
    TILE_WIDTH = 512,                         // the most cells of a row handled together
    ROW = TILE_WIDTH + CHUNK + 8,             // with room for ghosts and the last chunk's overhang
    STENCIL_POINTS = 2 * GHOSTS,              // around a face, which lies between LEFT and RIGHT
    LEFT = GHOSTS - 1,
    RIGHT = GHOSTS,
    MAX_WAVES = 3, // distinct wave speeds
};

// Where each quantity starts in a PointRow; slot s follows at s * ROW. The offsets are constants,
// so a single pointer locates everything about a point.
enum {
    POINT_STATE = 0,
    POINT_FLUX = POINT_STATE + MAX_FIELDS * ROW,
    POINT_AVERAGE = POINT_FLUX + MAX_FIELDS * ROW, // terms of the equation's face average
    POINT_SPEED = POINT_AVERAGE + 2 * ROW,         // |wave speeds|; filled on demand
    POINT_ROW_SIZE = POINT_SPEED + MAX_WAVES * ROW,
};

// The first two slots of a system are a density and its momentum along the axis. That momentum is
// the density's flux, which is therefore not stored twice.
static inline int flux_offset(int slots, int slot) {
    return slots > 1 && slot == 0 ? POINT_STATE + ROW : POINT_FLUX + slot * ROW;
}

typedef struct {
    _Alignas(64) double value[POINT_ROW_SIZE];
} PointRow;

// For the first face of a run of faces adjacent in x: its stencil's points, inside PointRows.
typedef struct {
    const double *point[STENCIL_POINTS];
} FacePoints;

typedef struct {
    _Alignas(64) double slot[MAX_FIELDS][ROW];
} FieldRow;

// Pointers to the same cell in each field.
typedef struct {
    const double *field[MAX_FIELDS];
} Cells;

// CHUNK faces on their way from split fluxes to the numerical flux.
typedef struct {
    Stencils stencils;               // indexed by chunk_lane()
    double increment[STENCIL_BATCH]; // what the reconstruction made of them
    double alpha[MAX_FIELDS][CHUNK]; // the splitting speed
    double jump[MAX_FIELDS][CHUNK];  // alpha (q_right - q_left)
    double basis[8][CHUNK];          // the equation's notes on its eigenvectors
} Chunk;

typedef enum { WIND_PLUS, WIND_MINUS, WIND_COUNT } Wind;

static inline ptrdiff_t chunk_lane(int slot, Wind wind, ptrdiff_t face) {
    return (WIND_COUNT * slot + (int)wind) * CHUNK + face;
}
