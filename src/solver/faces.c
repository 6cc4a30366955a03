#include "solver/faces.h"

#include "base/simd.h"

void prepare_points(const Discretisation *d, const Stage *stage, const Cells *cells, int count,
                    double *points) {
    const int padded = (int)divide_up(count, LINE) * LINE;
    d->equation->load_points(&d->c->physics, cells, padded, points);
    if (d->c->alpha_kind == ALPHA_LOCAL || stage->limit) {
        d->equation->load_speeds(&d->c->physics, padded, points);
    }
}

// The waves whose speeds bound a field's: its own, or all when components are not separated.
static bool wave_counts(const Discretisation *d, int field, int wave) {
    return !d->c->characteristic || d->equation->wave_of_field[field] == wave;
}

static void fill_chunk(double values[CHUNK], double value) {
    for (int face = 0; face < CHUNK; face++) {
        values[face] = value;
    }
}

void set_uniform_alpha(const Discretisation *d, const Stage *stage, Chunk *chunk) {
    for (int axis = 0; axis < d->c->grid.axes; axis++) {
        for (int f = 0; f < d->equation->fields; f++) {
            double alpha = 0;
            for (int wave = 0; wave < d->equation->waves; wave++) {
                alpha = wave_counts(d, f, wave) ? larger(alpha, stage->alpha[axis][wave]) : alpha;
            }
            fill_chunk(chunk->alpha[axis][f], alpha);
        }
    }
}

// The larger speed of the two cells beside each face.
static void set_local_alpha(const Discretisation *d, int axis, const FacePoints *points,
                            Chunk *chunk) {
    for (int f = 0; f < d->equation->fields; f++) {
        double *alpha = chunk->alpha[axis][f];
        fill_chunk(alpha, 0);
        for (int wave = 0; wave < d->equation->waves; wave++) {
            for (int p = LEFT; wave_counts(d, f, wave) && p <= RIGHT; p++) {
                const double *speed = points->point[p] + speed_offset(axis, wave);
                VECTOR_LOOP
                for (int face = 0; face < CHUNK; face++) {
                    alpha[face] = larger(alpha[face], speed[face]);
                }
            }
        }
    }
}

KERNEL void split(const Discretisation *d, int axis, const FacePoints *points, Chunk *chunk) {
    if (d->c->alpha_kind == ALPHA_LOCAL) {
        set_local_alpha(d, axis, points, chunk);
    }
    d->basis[axis]->split(&d->c->physics, d->needs, points, chunk);
}

void chunk_fluxes(const Discretisation *d, const Stage *stage, int axis, const FacePoints *run,
                  int first, FaceRow *faces, Chunk *chunk) {
    double *flux = &faces->flux.field[0][first];
    FacePoints points;
    for (int s = 0; s < STENCIL_POINTS; s++) {
        points.point[s] = run->point[s] + first;
    }
    // 1. Project on the eigenvectors and split by wind.
    split(d, axis, &points, chunk);
    // 2. Reconstruct every field and wind in one batch.
    d->reconstruct(&d->method, &chunk->stencils, d->equation->fields * WIND_COUNT * CHUNK,
                   chunk->increment);
    // 3. Add the winds and project back.
    d->basis[axis]->join(&points, chunk, flux);
    if (stage->limit) {
        d->equation->limit_flux(&d->c->physics, axis, &points, stage->limiter_reach[axis], flux,
                                &faces->kept[first]);
    }
}

void split_faces(const Discretisation *d, const Stage *stage, int64_t i, Workspace *work) {
    const Cells cells = fields_cells(stage->in, i - LEFT, 0);
    const FacePoints points = points_along(work->ring[0].value, 1);
    prepare_points(d, stage, &cells, CHUNK + STENCIL_POINTS, work->ring[0].value);
    set_uniform_alpha(d, stage, &work->chunk);
    split(d, 0, &points, &work->chunk);
}
