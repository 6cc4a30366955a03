#include "solver/faces.h"

#include "base/simd.h"

enum { WIDEST_VECTOR = 8 };

void prepare_points(const Discretisation *d, const Stage *stage, int axis, Cells cells, int count,
                    PointRow *row) {
    const Equation *equation = d->equation;
    const int padded = (int)divide_up(count, WIDEST_VECTOR) * WIDEST_VECTOR;
    Cells slots = {{NULL}};
    for (int s = 0; s < equation->fields; s++) {
        slots.field[s] = cells.field[equation->field_in_slot[axis][s]];
    }
    equation->load_points(&d->c->physics, axis, &slots, padded, row->value);
    if (d->c->alpha_kind == ALPHA_LOCAL || stage->limit) {
        equation->load_speeds(&d->c->physics, axis, padded, row->value);
    }
}

// The waves whose speeds bound a slot's: its own, or all when components are not separated.
static bool wave_counts(const Discretisation *d, int slot, int wave) {
    return !d->c->characteristic || d->equation->wave_of_slot[slot] == wave;
}

static void set_uniform_alpha(const Discretisation *d, const double *speeds, Chunk *chunk) {
    for (int s = 0; s < d->equation->fields; s++) {
        double alpha = 0;
        for (int wave = 0; wave < d->equation->waves; wave++) {
            alpha = wave_counts(d, s, wave) ? larger(alpha, speeds[wave]) : alpha;
        }
        for (int face = 0; face < CHUNK; face++) {
            chunk->alpha[s][face] = alpha;
        }
    }
}

// Raises alpha to the larger speed of the two cells beside each face.
static void raise_to_local_alpha(const Discretisation *d, const FacePoints *points, Chunk *chunk) {
    for (int s = 0; s < d->equation->fields; s++) {
        for (int wave = 0; wave < d->equation->waves; wave++) {
            for (int p = LEFT; wave_counts(d, s, wave) && p <= RIGHT; p++) {
                const double *speed = points->point[p] + POINT_SPEED + wave * ROW;
                VECTOR_LOOP
                for (int face = 0; face < CHUNK; face++) {
                    chunk->alpha[s][face] = larger(chunk->alpha[s][face], speed[face]);
                }
            }
        }
    }
}

static void split_chunk(const Discretisation *d, const FacePoints *points, Chunk *chunk) {
    if (d->c->alpha_kind == ALPHA_LOCAL) {
        set_uniform_alpha(d, (const double[MAX_WAVES]){0}, chunk);
        raise_to_local_alpha(d, points, chunk);
    }
    d->basis->split(&d->c->physics, d->needs, points, chunk);
}

KERNEL void prefetch_chunk(const Fields *fields, int64_t i, int64_t j) {
    for (int f = 0; fields && f < fields->count; f++) {
        const double *cells = fields_at(fields, f, i, j);
        UNROLLED
        for (int m = 0; m < CHUNK; m += WIDEST_VECTOR) {
            __builtin_prefetch(cells + m);
        }
    }
}

void face_fluxes(const Discretisation *d, const Stage *stage, int axis, FacePoints points,
                 int count, Upcoming upcoming, FaceRow *faces, Workspace *work) {
    Chunk *chunk = &work->chunk;
    const int lanes = d->equation->fields * WIND_COUNT * CHUNK;
    FacePoints next = points;
    set_uniform_alpha(d, stage->alpha[axis], chunk);
    for (int first = 0; first < count; first += CHUNK) {
        // 1. Project on the eigenvectors and split by wind.
        split_chunk(d, &next, chunk);
        prefetch_chunk(upcoming.fields, upcoming.i + first, upcoming.j);
        // 2. Reconstruct every field and wind in one batch.
        d->reconstruct(&d->method, &chunk->stencils, lanes, chunk->increment);
        // 3. Add the winds and project back.
        d->basis->join(&next, chunk, &faces->flux.slot[0][first]);
        for (int s = 0; s < STENCIL_POINTS; s++) {
            next.point[s] += CHUNK;
        }
    }
    if (stage->limit) {
        d->equation->limit_flux(&d->c->physics, &points, stage->limiter_reach[axis], count,
                                &faces->flux, faces->kept);
    }
}

void split_faces(const Discretisation *d, const Stage *stage, int64_t i, Workspace *work) {
    const FacePoints points = points_along(&work->x_points);
    prepare_points(d, stage, 0, fields_cells(stage->in, i - LEFT, 0), CHUNK + STENCIL_POINTS,
                   &work->x_points);
    set_uniform_alpha(d, stage->alpha[0], &work->chunk);
    split_chunk(d, &points, &work->chunk);
}
