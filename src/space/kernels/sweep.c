// One pass over one tile, a row at a time. Each leg of a row goes all the way from points to new
// cells. Only two rows of the march's fluxes ever exist.
#include "space/kernels/extra_terms.h"
#include "space/kernels/faces.h"
#include "space/kernels/upcoming.h"
#include "space/kernels/update.h"

// In cells. A short leg keeps its numbers in the L1 cache, which suits Zen 5. On Zen 3, with
// a smaller cache, whole rows take 8% less time.
enum { LEG = VECTOR_REGISTERS < 32 ? TILE_WIDTH : 2 * CHUNK };

// The point of the tile's first cell in row j. A cache line before it holds the ghosts.
static double *ring_row(const Sweep *s, int64_t j) {
    const int rows = 2 * s->d->needs.reach;
    return s->work->ring[(j + rows) % rows].value + LINE;
}

// Cells [first, end) of row j, and for x-faces those beyond the tile if the span reaches its edge.
KERNEL void prepare_span(const Sweep *s, int64_t j, int first, int end, double *points) {
    const int low = first > 0 || !s->updates ? first : -LINE;
    const int high = end < s->width ? end : s->width + (s->updates ? s->d->block.ghosts : 0);
    const Cells cells = fields_cells(s->stage->in, sweep_cell(s, low, j));
    prepare_points(s->d, s->stage, plane_of(s->axis), &cells, high - low, points + low);
}

// Where row j may have a shock: bit 0 for the cell before the tile, then one for each chunk, which
// for the last includes the cell after the tile.
static uint32_t shocked_chunks(const Sweep *s, int64_t j) {
    const Stage *stage = s->stage;
    uint32_t bits = 0;

    for (int first = s->updates ? -1 : 0; s->watches && first < s->width;
         first = first < 0 ? 0 : first + CHUNK) {
        const Cells cells = fields_cells(stage->in, sweep_cell(s, first, j));
        const int count = first < 0                  ? 1
                          : first + CHUNK < s->width ? CHUNK
                                                     : s->width - first + s->updates;
        bits |= (uint32_t)s->d->equation->may_have_shocks(&s->d->p->physics, &cells,
                                                          stage->in->stride, count)
                << (first + CHUNK) / CHUNK;
    }
    return bits;
}

// The fluxes below a chunk of row j, along x or the march.
KERNEL void find_fluxes(const Sweep *s, int axis, const FacePoints *run, int first, int64_t j,
                        Lookahead *ahead, FaceRow *faces) {
    const Discretisation *d = s->d;
    const int count = (int)min_index(CHUNK, (axis == 0 ? s->x_faces : s->width) - first);
    const Span span = {sweep_cell(s, first, j), count};
    if (!d->solids || !any_flag(d, IS_NEAR, 1, span)) {
        const uint32_t *shocked = s->work->shocked;
        const uint32_t beside =
            axis == 0 ? shocked[j & 1] | shocked[j & 1] << 1 : shocked[0] | shocked[1];
        const bool watched = s->stage->cross_alpha[axis] > 0 && (beside >> (first / CHUNK + 1) & 1);
        double shocks[CHUNK];
        FacePoints points;
        for (int n = 0; n < STENCIL_POINTS; n++) {
            points.point[n] = run->point[n] + first;
        }
        if (watched) {
            find_shocks(d, s->stage, axis, span.first, CHUNK, shocks);
        }
        ahead->first = first;
        chunk_fluxes(d, s->stage, axis, &points, watched ? shocks : NULL, ahead, faces, first,
                     &s->work->chunk);
    } else if (any_flag(d, IS_SOLID, 0, span) ||
               any_flag(d, IS_SOLID, 0, (Span){index_moved(span.first, axis, -1), count})) {
        fluxes_near_solids(d, s->stage, axis, span, first, faces, s->work);
    }
    if (s->amends) {
        finish_faces(s, axis, first, count, j, faces);
    }
}

// The stencils of the faces below row j. Points beyond the scheme's reach are never read.
static FacePoints points_below(const Sweep *s, int64_t j) {
    const int reach = s->d->needs.reach;
    FacePoints points = points_along(s->work->ring[0].value, 0);
    for (int row = -reach; row < reach; row++) {
        points.point[RIGHT + row] = ring_row(s, j + row);
    }
    return points;
}

static void find_lowest_fluxes(const Sweep *s, int64_t j) {
    const int reach = s->d->needs.reach;
    const FacePoints points = points_below(s, j);
    Lookahead ahead = nothing_ahead;
    for (int64_t row = j - reach; row < j + reach; row++) {
        prepare_span(s, row, 0, s->width, ring_row(s, row));
    }
    if (s->d->diffused) {
        march_stresses(s, j - 1);
        march_stresses(s, j);
        find_viscous_fluxes(s, s->axis, j, &s->work->marched_faces[j % 2]);
    }
    s->work->shocked[(j - 1) & 1] = shocked_chunks(s, j - 1);
    s->work->shocked[j & 1] = shocked_chunks(s, j);
    for (int first = 0; first < s->width; first += CHUNK) {
        find_fluxes(s, s->axis, &points, first, j, &ahead, &s->work->marched_faces[j % 2]);
    }
}

// A row has one more x-face than cells. Where that face would take a whole chunk for itself, those
// of all rows share one, with the columns of their stencils laid end to end as a row.
static void find_last_fluxes(const Sweep *s, Box tile) {
    Workspace *work = s->work;
    const int reach = s->d->needs.reach;
    const int step = (int)divide_up(tile.count[1], LINE) * LINE;
    double shocks[CHUNK] = {0};
    bool watched = false;
    for (int row = 0; row < tile.count[1]; row++) {
        const Index cell = sweep_cell(s, s->width, tile.first[1] + row);
        const Cells beyond = fields_cells(s->stage->in, cell);
        for (int f = 0; f < s->stage->in->count; f++) {
            for (int p = 0; p < 2 * reach; p++) {
                work->columns.field[f][p * step + row] = beyond.field[f][p - reach];
            }
        }
        const Cells pair = fields_cells(s->stage->in, index_moved(cell, 0, -1));
        if (s->stage->cross_alpha[0] > 0 &&
            s->d->equation->may_have_shocks(&s->d->p->physics, &pair, s->stage->in->stride, 2)) {
            find_shocks(s->d, s->stage, 0, cell, 1, &shocks[row]);
            watched = true;
        }
    }
    const Cells columns = row_cells(&work->columns);
    const FacePoints points = points_along(work->column_points.value, step);
    prepare_points(s->d, s->stage, 0, &columns, 2 * reach * step,
                   work->column_points.value + (RIGHT - reach) * step);
    chunk_fluxes(s->d, s->stage, 0, &points, watched ? shocks : NULL, &nothing_ahead,
                 &work->last_faces, 0, &work->chunk);
}

static void take_last_flux(const Sweep *s, int64_t row_in_tile) {
    Workspace *work = s->work;
    for (int f = 0; f < MAX_FIELDS; f++) {
        work->x_faces.flux.field[f][s->width] = work->last_faces.flux.field[f][row_in_tile];
    }
    for (int side = 0; side < 2; side++) {
        work->x_faces.push[side][s->width] = work->last_faces.push[side][row_in_tile];
    }
    work->x_faces.kept[s->width] = work->last_faces.kept[row_in_tile];
}

KERNEL void update_leg(const Sweep *s, Row row, int first, int end) {
    if ((int)LEG < TILE_WIDTH && end - first == LEG) {
        update_cells(s, row, first, LEG); // a constant, so the loops unroll
    } else {
        update_cells(s, row, first, end - first);
    }
}

static void sweep_row(const Sweep *s, int64_t j) {
    const Discretisation *d = s->d;
    const Stage *stage = s->stage;
    Workspace *work = s->work;
    const Row row = {j,
                     ring_row(s, j),
                     ring_row(s, j) + POINT_STATE,
                     ROW,
                     fields_at(stage->start, 0, sweep_cell(s, 0, j)),
                     fields_at(stage->out, 0, sweep_cell(s, 0, j)),
                     &work->x_faces,
                     &work->marched_faces[j % 2],
                     &work->marched_faces[1 - j % 2]};
    const FacePoints x_points = points_along(row.points - RIGHT, 1);
    const FacePoints marched_points = points_below(s, j + 1);
    const int64_t newest = j + d->needs.reach;
    double *newest_points = ring_row(s, newest);
    Lookahead x_ahead;
    Lookahead marched_ahead;
    plan_lookahead(s, 0, j, &x_ahead);
    plan_lookahead(s, s->axis, j, &marched_ahead);
    work->shocked[(j + 1) & 1] = s->planar ? shocked_chunks(s, j + 1) : 0;
    if (d->diffused && s->planar) {
        find_viscous_fluxes(s, s->axis, j + 1, row.above);
    }
    if (d->diffused && s->updates) {
        find_viscous_fluxes(s, 0, j, row.across);
    }
    if (s->amends && s->x_faces == s->width) {
        finish_faces(s, 0, s->width, 1, j, row.across);
    }
    // The x-faces run a chunk ahead, since a cell needs the face on its right.
    if (s->updates) {
        find_fluxes(s, 0, &x_points, 0, j, &x_ahead, row.across);
    }
    for (int first = 0; first < s->width; first += LEG) {
        const int end = (int)min_index(first + LEG, s->width);
        for (int i = first; s->updates && i < end && i + CHUNK < s->x_faces; i += CHUNK) {
            find_fluxes(s, 0, &x_points, i + CHUNK, j, &x_ahead, row.across);
        }
        if (s->planar) {
            prepare_span(s, newest, first, end, newest_points);
            for (int i = first; i < end; i += CHUNK) {
                find_fluxes(s, s->axis, &marched_points, i, j + 1, &marched_ahead, row.above);
            }
        }
        if (d->forced) {
            add_face_terms(s, row, first, end);
        }
        update_leg(s, row, first, end);
    }
    if (stage->mean_flux) {
        add_to_mean_flux(s, row);
    }
    if (stage->limit) {
        count_limited_cells(s, row);
    }
}

static void march(const Sweep *s, Box tile) {
    Workspace *work = s->work;
    const int axis = s->axis;
    const Box lowest = box_with(tile, axis, tile.first[axis], 1);
    if (!s->planar) {
        prepare_span(s, 0, 0, s->width, ring_row(s, 0));
    } else if (memcmp(&work->next, &lowest, sizeof lowest) != 0) {
        find_lowest_fluxes(s, tile.first[axis]);
    }
    work->next = box_with(tile, axis, box_end(tile, axis), 1);
    if (s->x_faces == s->width) {
        find_last_fluxes(s, tile);
    }
    for (int64_t j = tile.first[axis]; j < box_end(tile, axis); j++) {
        if (s->x_faces == s->width) {
            take_last_flux(s, j - tile.first[axis]);
        }
        if (s->updates && s->d->forced) {
            find_forcing(s, j);
        }
        sweep_row(s, j);
        finish_row(s, j);
    }
}

static void coast(const Sweep *s, Box tile) {
    const Stage *stage = s->stage;
    FaceRow *none = &s->work->no_faces;
    for (int64_t j = tile.first[s->axis]; j < box_end(tile, s->axis); j++) {
        const Index first = sweep_cell(s, 0, j);
        const Row row = {j,
                         NULL,
                         fields_at(stage->in, 0, first),
                         stage->in->plane,
                         fields_at(stage->start, 0, first),
                         fields_at(stage->out, 0, first),
                         none,
                         none,
                         none};
        if (s->updates && s->d->forced) {
            find_forcing(s, j);
        }
        update_cells(s, row, 0, s->width);
        finish_row(s, j);
    }
}

static void sweep_part(const Discretisation *d, const Stage *stage, Box tile, int axis, bool quiet,
                       Workspace *work) {
    const int width = (int)tile.count[0];
    const bool updates = axis == 1;
    const bool shared_last_faces =
        updates && width % CHUNK == 0 && tile.count[axis] > 1 && !d->solids;
    const double spacing[] = {grid_spacing(&d->p->grid, 0), grid_spacing(&d->p->grid, axis)};
    bool amends = d->diffused != NULL;
    for (int side = 0; side < SIDE_COUNT; side++) {
        amends = amends || d->sealed[side];
    }
    const Sweep s = {
        .d = d,
        .stage = stage,
        .work = work,
        .corner = box_cell(tile, 0),
        .axis = axis,
        .width = width,
        .x_faces = width + !shared_last_faces,
        .planar = d->block.axes > 1,
        .updates = updates,
        .quiet = quiet,
        .watches = stage->cross_alpha[axis] > 0 || (updates && stage->cross_alpha[0] > 0),
        .amends = amends,
        .resumes = plane_of(axis) < plane_of(d->block.axes - 1),
        .over_dx = {1 / spacing[0], 1 / spacing[1]},
        .dt_dx = {stage->dt / spacing[0], stage->dt / spacing[1]},
    };
    (quiet ? coast : march)(&s, tile);
}

// Cuts the tile into runs of chunks that are all quiet, or all not.
static void sweep(const Discretisation *d, const Stage *stage, Box tile, int axis,
                  Workspace *work) {
    const int64_t end = box_end(tile, 0);
    const ChunkSet chunks = may_skip(d, stage) ? quiet_chunks(d, stage->in, tile, axis) : 0;
    int64_t start = tile.first[0];
    bool quiet = false;
    set_uniform_alpha(d, stage, &work->chunk);
    for (int64_t i = start; chunks && i < end; i += CHUNK) {
        const bool next = chunks >> (i - tile.first[0]) / CHUNK & 1;
        if (next != quiet && i > start) {
            sweep_part(d, stage, box_with(tile, 0, start, i - start), axis, quiet, work);
            start = i;
        }
        quiet = next;
    }
    sweep_part(d, stage, box_with(tile, 0, start, end - start), axis, quiet, work);
}

const StageKernels ISA_NAME(stage_kernels) = {sweep, split_faces};
