// Lax-Friedrichs splitting, f = (g+ + g-) / 2 with g+- = f +- alpha q, in any basis.
//
// The reconstruction sees g, twice the usual split flux, and returns increments over the upwind
// values. The numerical flux is then
//     (f_left + f_right + R (increment+ + increment- - alpha L (q_right - q_left))) / 2,
// with L and R the left and right eigenvectors. Uniform flow gives exactly f.
//
// A file that includes this defines the basis, and gets the two passes around the reconstruction.
#pragma once

#include "base/simd.h"
#include "equations/equation.h"

typedef struct {
    double slot[MAX_FIELDS];
} Vector;

// Fills Chunk.basis.
KERNEL void find_basis(int slots, const Physics *physics, FacePoints points, Chunk *chunk);

// Multiply by L and by R at one face of the chunk.
KERNEL Vector to_waves(int slots, const Chunk *chunk, ptrdiff_t face, Vector v);
KERNEL Vector from_waves(int slots, const Chunk *chunk, ptrdiff_t face, Vector w);

KERNEL Vector load_vector(int slots, const double *first) {
    Vector v;
    UNROLLED
    for (int s = 0; s < MAX_FIELDS; s++) {
        v.slot[s] = s < slots ? first[s * ROW] : 0;
    }
    return v;
}

typedef struct {
    Vector q, f;
} PointValues;

KERNEL PointValues load_values(int slots, const double *point) {
    PointValues values = {load_vector(slots, point + POINT_STATE), {{0}}};
    UNROLLED
    for (int s = 0; s < MAX_FIELDS; s++) {
        values.f.slot[s] = s < slots ? point[flux_offset(slots, s)] : 0;
    }
    return values;
}

KERNEL Vector difference(int slots, Vector after, Vector before) {
    UNROLLED
    for (int s = 0; s < slots; s++) {
        after.slot[s] -= before.slot[s];
    }
    return after;
}

// Gap g lies between points g and g + 1.
KERNEL void split_differences(int slots, int reach, FacePoints points, Chunk *chunk,
                              ptrdiff_t face) {
    PointValues last = load_values(slots, points.point[GHOSTS - reach] + face);
    UNROLLED
    for (int gap = GHOSTS - reach; gap < LEFT + reach; gap++) {
        const PointValues next = load_values(slots, points.point[gap + 1] + face);
        const Vector dq = to_waves(slots, chunk, face, difference(slots, next.q, last.q));
        const Vector df = to_waves(slots, chunk, face, difference(slots, next.f, last.f));
        last = next;
        UNROLLED
        for (int s = 0; s < slots; s++) {
            const double alpha = chunk->alpha[s][face];
            if (gap < LEFT + reach - 1) {
                chunk->stencils.difference[gap][chunk_lane(s, WIND_PLUS, face)] =
                    madd(alpha, dq.slot[s], df.slot[s]);
            }
            if (gap > GHOSTS - reach) { // g- is read from right to left
                chunk->stencils.difference[2 * LEFT - gap][chunk_lane(s, WIND_MINUS, face)] =
                    madd(alpha, dq.slot[s], -df.slot[s]);
            }
            if (gap == LEFT) {
                chunk->jump[s][face] = alpha * dq.slot[s];
            }
        }
    }
}

KERNEL void split_centre(int slots, Wind wind, FacePoints points, Chunk *chunk, ptrdiff_t face) {
    const PointValues upwind =
        load_values(slots, points.point[wind == WIND_PLUS ? LEFT : RIGHT] + face);
    const Vector q = to_waves(slots, chunk, face, upwind.q);
    const Vector f = to_waves(slots, chunk, face, upwind.f);
    UNROLLED
    for (int s = 0; s < slots; s++) {
        const double alpha = wind == WIND_PLUS ? chunk->alpha[s][face] : -chunk->alpha[s][face];
        chunk->stencils.centre[chunk_lane(s, wind, face)] = madd(alpha, q.slot[s], f.slot[s]);
    }
}

KERNEL void split_reach(int slots, int reach, FacePoints points, Chunk *chunk) {
    VECTOR_LOOP
    for (ptrdiff_t face = 0; face < CHUNK; face++) {
        split_differences(slots, reach, points, chunk, face);
    }
}

KERNEL void split_chunk(int slots, StencilNeeds needs, FacePoints points, Chunk *chunk) {
    if (needs.reach == 2) {
        split_reach(slots, 2, points, chunk);
    } else {
        split_reach(slots, 3, points, chunk);
    }
    if (needs.centre) {
        VECTOR_LOOP
        for (ptrdiff_t face = 0; face < CHUNK; face++) {
            split_centre(slots, WIND_PLUS, points, chunk, face);
            split_centre(slots, WIND_MINUS, points, chunk, face);
        }
    }
}

KERNEL void join_face(int slots, FacePoints points, const Chunk *chunk, double *flux,
                      ptrdiff_t face) {
    Vector waves;
    UNROLLED
    for (int s = 0; s < MAX_FIELDS; s++) {
        const double both_winds = chunk->increment[chunk_lane(s, WIND_PLUS, face)] +
                                  chunk->increment[chunk_lane(s, WIND_MINUS, face)];
        waves.slot[s] = s < slots ? madd(INCREMENT_UNIT, both_winds, -chunk->jump[s][face]) : 0;
    }
    const Vector correction = from_waves(slots, chunk, face, waves);
    const Vector left = load_values(slots, points.point[LEFT] + face).f;
    const Vector right = load_values(slots, points.point[RIGHT] + face).f;
    UNROLLED
    for (int s = 0; s < slots; s++) {
        flux[s * ROW + face] = 0.5 * ((left.slot[s] + right.slot[s]) + correction.slot[s]);
    }
}

KERNEL void join_chunk(int slots, FacePoints points, const Chunk *chunk, double *flux) {
    VECTOR_LOOP
    for (ptrdiff_t face = 0; face < CHUNK; face++) {
        join_face(slots, points, chunk, flux, face);
    }
}

#define EXPORT_BASIS(name, slots)                                                                  \
    static void split_##name(const Physics *physics, StencilNeeds needs, const FacePoints *points, \
                             Chunk *chunk) {                                                       \
        find_basis(slots, physics, *points, chunk);                                                \
        split_chunk(slots, needs, *points, chunk);                                                 \
    }                                                                                              \
    static void join_##name(const FacePoints *points, const Chunk *chunk, double *restrict flux) { \
        join_chunk(slots, *points, chunk, flux);                                                   \
    }                                                                                              \
    const Basis ISA_NAME(name) = {split_##name, join_##name}
