#include "space/kernels/faces.h"

#include "base/simd.h"
#include "space/solids.h"

void prepare_points(const Discretisation *d, const Stage *stage, int plane, const Cells *cells,
                    int count, double *points) {
    const int padded = (int)divide_up(count, LINE) * LINE;
    d->equation->load_points(&d->p->physics, plane, cells, padded, points);
    if ((d->method->alpha_kind == ALPHA_LOCAL || stage->limit) && d->equation->load_speeds) {
        d->equation->load_speeds(&d->p->physics, plane, padded, points);
    }
}

// The waves whose speeds bound a field's: its own, or all when components are not separated.
static bool wave_counts(const Discretisation *d, int field, int wave) {
    return !d->method->characteristic || d->equation->wave_of_field[field] == wave;
}

static void fill_chunk(double values[CHUNK], double value) {
    for (int face = 0; face < CHUNK; face++) {
        values[face] = value;
    }
}

static void fill_uniform_alpha(const Discretisation *d, const Stage *stage, int axis,
                               Chunk *chunk) {
    for (int f = 0; f < d->equation->fields; f++) {
        double alpha = 0;
        for (int wave = 0; wave < d->equation->waves; wave++) {
            alpha = wave_counts(d, f, wave) ? larger(alpha, stage->alpha[axis][wave]) : alpha;
        }
        fill_chunk(chunk->alpha[axis][f], alpha);
    }
}

void set_uniform_alpha(const Discretisation *d, const Stage *stage, Chunk *chunk) {
    for (int axis = 0; axis < d->p->grid.axes; axis++) {
        fill_uniform_alpha(d, stage, axis, chunk);
    }
}

// The larger speed of the two cells beside each face.
static void set_local_alpha(const Discretisation *d, const Stage *stage, int axis,
                            const FacePoints *points, Chunk *chunk) {
    if (d->equation->face_speeds) {
        const Cells left = point_cells(points->point[LEFT]);
        const Cells right = point_cells(points->point[RIGHT]);
        d->equation->face_speeds(&d->p->physics, axis, &left, &right, CHUNK, stage->size,
                                 chunk->alpha[axis][0]);
        return;
    }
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

void find_shocks(const Discretisation *d, const Stage *stage, int axis, Index first, int count,
                 double *shocks) {
    memset(shocks, 0, (size_t)count * sizeof *shocks);
    for (int back = 0; back < 2; back++) {
        const Cells cells = fields_cells(stage->in, index_moved(first, axis, -back));
        for (int along = 0; along < d->block.axes; along++) {
            if (along != axis) {
                d->equation->shock_jumps(&d->p->physics, &cells, along, stage->in->stride[along],
                                         count, shocks);
            }
        }
    }
}

// Along a shock the flow may not cross the faces at all. Without this, the waves that ride with the
// flow then get no dissipation, and the shock breaks up.
static void damp_shocks(int fields, int axis, const double *shocks, double most, Chunk *chunk) {
    for (int f = 0; f < fields; f++) {
        double *alpha = chunk->alpha[axis][f];
        VECTOR_LOOP
        for (int face = 0; face < CHUNK; face++) {
            alpha[face] = larger(smaller(shocks[face], most), alpha[face]);
        }
    }
}

KERNEL void split(const Discretisation *d, const Stage *stage, int axis, const FacePoints *points,
                  const double *shocks, Chunk *chunk) {
    if (d->method->alpha_kind == ALPHA_LOCAL) {
        set_local_alpha(d, stage, axis, points, chunk);
    }
    if (shocks) {
        damp_shocks(d->equation->fields, axis, shocks, stage->cross_alpha[axis], chunk);
    }
    d->bases->along[axis].split(&d->p->physics, d->needs, points, chunk);
    if (shocks && d->method->alpha_kind != ALPHA_LOCAL) {
        fill_uniform_alpha(d, stage, axis, chunk);
    }
}

static void scale_fields(int fields, const double *scale, bool inverse, double *lanes) {
    for (int f = 0; f < fields; f++, lanes += WIND_COUNT * CHUNK) {
        const double factor = inverse ? 1 / scale[f] : scale[f];
        for (int lane = 0; lane < WIND_COUNT * CHUNK; lane++) {
            lanes[lane] *= factor;
        }
    }
}

KERNEL void scale_stencils(const Discretisation *d, const Stage *stage, int axis, Chunk *chunk) {
    const int fields = d->equation->fields;
    Stencils *stencils = &chunk->stencils;
    if (stage->scaled) {
        for (int gap = RIGHT - d->needs.reach; gap < LEFT + d->needs.reach - !d->needs.far_downwind;
             gap++) {
            scale_fields(fields, stage->scale[axis].of, false, stencils->difference[gap]);
        }
        scale_fields(d->needs.centre ? fields : 0, stage->scale[axis].of, false, stencils->sum);
    }
    if (d->needs.floor) {
        d->bases->along[axis].floor(&stage->scale[axis], chunk);
    }
}

KERNEL void reconstruct(const Discretisation *d, const Stage *stage, int axis,
                        const Lookahead *ahead, Chunk *chunk) {
    const int fields = d->equation->fields;
    memcpy(chunk->stencils.epsilon, stage->epsilon[axis], sizeof chunk->stencils.epsilon);
    scale_stencils(d, stage, axis, chunk);
    d->reconstruct(&d->method->faces, &chunk->stencils, fields * WIND_COUNT * CHUNK,
                   chunk->increment, ahead);
    if (stage->scaled) {
        scale_fields(fields, stage->scale[axis].of, true, chunk->increment);
    }
}

void chunk_fluxes(const Discretisation *d, const Stage *stage, int axis, const FacePoints *points,
                  const double *shocks, const Lookahead *ahead, FaceRow *faces, int first,
                  Chunk *chunk) {
    double *flux = &faces->flux.field[0][first];

    // 1. Project on the eigenvectors and split by wind.
    split(d, stage, axis, points, shocks, chunk);
    // 2. Reconstruct every field and wind in one batch.
    reconstruct(d, stage, axis, ahead, chunk);
    // 3. Add the winds and project back.
    d->bases->along[axis].join(points, chunk, flux);
    if (d->equation->meet_bed) {
        d->equation->meet_bed(&d->p->physics, axis, d->needs.reach, points,
                              stage->limiter_reach[axis], faces, first);
    } else if (stage->limit) {
        d->equation->limit_flux(&d->p->physics, axis, points, stage->limiter_reach[axis], flux,
                                &faces->kept[first]);
    }
}

void fluxes_near_solids(const Discretisation *d, const Stage *stage, int axis, Span span, int first,
                        FaceRow *faces, Workspace *work) {
    const int reach = d->needs.reach;
    const bool watched = stage->cross_alpha[axis] > 0;
    double shocks[CHUNK];
    if (watched) {
        shocks_near_solids(d, stage, axis, span, &work->columns, shocks);
    }
    gather_stencils(d, stage, axis, span, &work->columns);
    const Cells columns = row_cells(&work->columns);
    const FacePoints points = points_along(work->column_points.value, CHUNK);
    prepare_points(d, stage, plane_of(axis), &columns, 2 * reach * CHUNK,
                   work->column_points.value + (RIGHT - reach) * CHUNK);
    chunk_fluxes(d, stage, axis, &points, watched ? shocks : NULL, &nothing_ahead, faces, first,
                 &work->chunk);
    seal_solids(d, axis, span, &faces->flux.field[0][first]);
}

void split_faces(const Discretisation *d, const Stage *stage, int64_t i, Workspace *work) {
    Discretisation with_sums = *d;
    with_sums.needs = (StencilNeeds){.reach = 3, .centre = true}; // to tell flat data

    const Cells cells = fields_cells(stage->in, (Index){{i + 1 - d->needs.reach}});
    const FacePoints points = points_along(work->ring[0].value + LINE - RIGHT + d->needs.reach, 1);
    prepare_points(d, stage, 0, &cells, CHUNK + 2 * d->needs.reach, work->ring[0].value + LINE);
    set_uniform_alpha(d, stage, &work->chunk);
    split(&with_sums, stage, 0, &points, NULL, &work->chunk);
    split(d, stage, 0, &points, NULL, &work->chunk);
    with_sums.needs = d->needs;
    with_sums.needs.centre = true;
    scale_stencils(&with_sums, stage, 0, &work->chunk);
}
