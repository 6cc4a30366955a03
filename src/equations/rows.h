// The small buffers through which the solver and an equation's kernels talk.
#pragma once

#include "base/box.h"
#include "base/simd.h"
#include "reconstruct/reconstruct.h"

#include <stddef.h>

enum {
    TILE_WIDTH = 512,    // the most cells of a row handled together
    TILE_HEIGHT = CHUNK, // so that one chunk holds the last x-face of every row
    // With room for ghosts and the last chunk's overhang. An odd number of chunks spreads the rows
    // evenly over the cache's sets.
    ROW = TILE_WIDTH + 3 * CHUNK,
    STENCIL_POINTS = 2 * MAX_GHOSTS, // around a face, which lies between LEFT and RIGHT
    LEFT = MAX_GHOSTS - 1,
    RIGHT = MAX_GHOSTS,
    MAX_WAVES = 3, // distinct wave speeds
};

// What a kernel is specialised for. All are constants wherever speed matters.
typedef struct {
    int axes, fields; // of the equation
    int axis;         // normal to the faces
} Frame;

// A stage goes through the grid once for each plane: the faces along x and y share a pass, and
// those along z have their own.
static inline int plane_of(int axis) {
    return axis / 2;
}

// Where each quantity starts in a PointRow; its parts follow ROW apart. The offsets are constants,
// so a single pointer locates everything about a point.
enum {
    POINT_STATE = 0,
    POINT_FLUX = POINT_STATE + MAX_FIELDS * ROW,
    POINT_AVERAGE = POINT_FLUX + MAX_AXES * MAX_FIELDS * ROW, // terms of the face average
    POINT_SPEED = POINT_AVERAGE + 2 * ROW,                    // |wave speeds|; filled on demand
    POINT_ROW_SIZE = POINT_SPEED + MAX_AXES * MAX_WAVES * ROW,
};

// A system starts with a density and its momenta. Those are the density's fluxes, which are
// therefore not stored twice.
static inline int flux_offset(Frame frame, int field) {
    return frame.fields > 1 && field == 0 ? POINT_STATE + (1 + frame.axis) * ROW
                                          : POINT_FLUX + (frame.axis * MAX_FIELDS + field) * ROW;
}

static inline int speed_offset(int axis, int wave) {
    return POINT_SPEED + (axis * MAX_WAVES + wave) * ROW;
}

typedef struct {
    _Alignas(64) double value[POINT_ROW_SIZE];
} PointRow;

// For the first face of a run of faces adjacent in x: its stencil's points, inside PointRows.
typedef struct {
    const double *point[STENCIL_POINTS];
} FacePoints;

typedef struct {
    _Alignas(64) double field[MAX_FIELDS][ROW];
} FieldRow;

// One number for each field, conserved or characteristic.
typedef struct {
    double of[MAX_FIELDS];
} Vector;

KERNEL Vector cell_state(int fields, Cells cells, ptrdiff_t i) {
    Vector q;
    FOR_UNROLLED (f, 0, MAX_FIELDS) {
        q.of[f] = f < fields ? cells.field[f][i] : 0;
    }
    return q;
}

static inline Cells point_cells(const double *point) {
    Cells cells;
    for (int f = 0; f < MAX_FIELDS; f++) {
        cells.field[f] = point + POINT_STATE + f * ROW;
    }
    return cells;
}

static inline Cells row_cells(const FieldRow *row) {
    Cells cells;
    for (int f = 0; f < MAX_FIELDS; f++) {
        cells.field[f] = row->field[f];
    }
    return cells;
}

KERNEL Vector point_state(int fields, const double *point) {
    Vector q;
    FOR_UNROLLED (f, 0, MAX_FIELDS) {
        q.of[f] = f < fields ? point[POINT_STATE + f * ROW] : 0;
    }
    return q;
}

KERNEL Vector point_flux(Frame frame, const double *point) {
    Vector flux;
    FOR_UNROLLED (f, 0, MAX_FIELDS) {
        flux.of[f] = f < frame.fields ? point[flux_offset(frame, f)] : 0;
    }
    return flux;
}

typedef struct {
    Vector q, f;
} PointValues;

KERNEL PointValues load_values(Frame frame, const double *point) {
    return (PointValues){point_state(frame.fields, point), point_flux(frame, point)};
}

// An equation's notes on its eigenvectors at one face.
enum { BASIS_SIZE = 5 + MAX_AXES };
typedef struct {
    double of[BASIS_SIZE];
} FaceBasis;

// CHUNK faces on their way from split fluxes to the numerical flux.
typedef struct {
    Stencils stencils;                         // indexed by chunk_lane()
    double increment[STENCIL_BATCH];           // what the reconstruction made of them
    double alpha[MAX_AXES][MAX_FIELDS][CHUNK]; // the splitting speed
    double basis[BASIS_SIZE][CHUNK];
} Chunk;

typedef enum { WIND_PLUS, WIND_MINUS, WIND_COUNT } Wind;

static inline ptrdiff_t chunk_lane(int field, Wind wind, ptrdiff_t face) {
    return (WIND_COUNT * field + (int)wind) * CHUNK + face;
}
