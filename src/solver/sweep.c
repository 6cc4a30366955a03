// One stage on one tile, a row at a time. Each chunk of a row goes all the way from points to new
// cells while its numbers are in the L1 cache. Only two rows of y-fluxes ever exist.
#include "base/simd.h"
#include "solver/faces.h"
#include "solver/update.h"

// The point of the tile's first cell in row j. A cache line before it holds the ghosts.
static double *ring_row(const Sweep *s, int64_t j) {
    return s->work->ring[(j + STENCIL_POINTS) % STENCIL_POINTS].value + LINE;
}

// Cells [first, end) of row j, and those beyond the tile if the span reaches its edge.
KERNEL void prepare_span(const Sweep *s, int64_t j, int first, int end, double *points) {
    const int low = first > 0 ? first : -LINE;
    const int high = end < s->width ? end : s->width + GHOSTS;
    const Cells cells = fields_cells(s->stage->in, (Index){{s->i + low, j}});
    prepare_points(s->d, s->stage, &cells, high - low, points + low);
}

// The fluxes below a chunk of row j, along either axis.
KERNEL void find_fluxes(const Sweep *s, int axis, const FacePoints *points, int first, int64_t j,
                        FaceRow *faces) {
    double shocks[CHUNK];
    const bool watched = s->stage->cross_alpha[axis] > 0;
    if (watched) {
        find_shocks(s->d, s->stage, axis, (Index){{s->i + first, j}}, CHUNK, shocks);
    }
    chunk_fluxes(s->d, s->stage, axis, points, first, watched ? shocks : NULL, faces,
                 &s->work->chunk);
}

// The stencils of the faces below row j.
static FacePoints points_below(const Sweep *s, int64_t j) {
    FacePoints points;
    for (int p = 0; p < STENCIL_POINTS; p++) {
        points.point[p] = ring_row(s, j - GHOSTS + p);
    }
    return points;
}

static void find_lowest_fluxes(const Sweep *s, int64_t j) {
    const int reach = s->d->needs.reach;
    const FacePoints points = points_below(s, j);
    for (int64_t row = j - reach; row < j + reach; row++) {
        prepare_span(s, row, 0, s->width, ring_row(s, row));
    }
    for (int first = 0; first < s->width; first += CHUNK) {
        find_fluxes(s, 1, &points, first, j, &s->work->y_faces[j % 2]);
    }
}

// A row has one more x-face than cells. Where that face would take a whole chunk for itself, those
// of all rows share one, with the columns of their stencils laid end to end as a row.
static void find_last_fluxes(const Sweep *s, Box tile) {
    Workspace *work = s->work;
    const int step = (int)divide_up(tile.count[1], LINE) * LINE;
    Cells columns = {{NULL}};
    for (int f = 0; f < s->d->equation->fields; f++) {
        columns.field[f] = work->columns.field[f];
        for (int row = 0; row < tile.count[1]; row++) {
            const double *stencil = fields_at(
                s->stage->in, f, (Index){{s->i + s->width - GHOSTS, tile.first[1] + row}});
            for (int p = 0; p < STENCIL_POINTS; p++) {
                work->columns.field[f][p * step + row] = stencil[p];
            }
        }
    }
    const FacePoints points = points_along(work->column_points.value, step);
    prepare_points(s->d, s->stage, &columns, STENCIL_POINTS * step, work->column_points.value);
    double shocks[CHUNK] = {0};
    const bool watched = s->stage->cross_alpha[0] > 0;
    for (int row = 0; watched && row < tile.count[1]; row++) {
        find_shocks(s->d, s->stage, 0, (Index){{s->i + s->width, tile.first[1] + row}}, 1,
                    &shocks[row]);
    }
    chunk_fluxes(s->d, s->stage, 0, &points, 0, watched ? shocks : NULL, &work->last_faces,
                 &work->chunk);
}

static void take_last_flux(const Sweep *s, int64_t row_in_tile) {
    Workspace *work = s->work;
    for (int f = 0; f < MAX_FIELDS; f++) {
        work->x_faces.flux.field[f][s->width] = work->last_faces.flux.field[f][row_in_tile];
    }
    work->x_faces.kept[s->width] = work->last_faces.kept[row_in_tile];
}

typedef enum { TO_READ, TO_WRITE } Intent;

// A line that is only fetched to read may stay shared with another core, and writing it then waits.
KERNEL void prefetch_chunk(Intent intent, const Fields *fields, int64_t i, int64_t j) {
    for (int f = 0; f < fields->count; f++) {
        const double *cells = fields_at(fields, f, (Index){{i, j}});
        UNROLLED
        for (int m = 0; m < CHUNK; m += LINE) {
            if (intent == TO_WRITE) {
                __builtin_prefetch(cells + m, 1);
            } else {
                __builtin_prefetch(cells + m, 0);
            }
        }
    }
}

static void sweep_row(const Sweep *s, int64_t j) {
    const Discretisation *d = s->d;
    const Stage *stage = s->stage;
    Workspace *work = s->work;
    FaceRow *above = &work->y_faces[1 - j % 2];
    const Row row = {j, ring_row(s, j), &work->x_faces, &work->y_faces[j % 2], above};
    const FacePoints x_points = points_along(row.points - GHOSTS, 1);
    const FacePoints y_points = points_below(s, j + 1);
    const int64_t newest = j + d->needs.reach;
    double *newest_points = ring_row(s, newest);
    // The x-faces run a chunk ahead, since a cell needs the face on its right.
    find_fluxes(s, 0, &x_points, 0, j, &work->x_faces);
    for (int first = 0; first < s->width; first += CHUNK) {
        const int end = first + CHUNK;
        if (s->planar) {
            prefetch_chunk(TO_READ, stage->in, s->i + first, newest);
        } else if (s->i + s->width + first < box_end(d->block.box, 0)) {
            prefetch_chunk(TO_READ, stage->in, s->i + s->width + first, 0); // the next tile
        }
        if (end < s->x_faces) {
            find_fluxes(s, 0, &x_points, end, j, &work->x_faces);
        }
        prefetch_chunk(TO_READ, stage->start, s->i + first, j);
        if (s->planar) {
            prepare_span(s, newest, first, end, newest_points);
        }
        prefetch_chunk(TO_WRITE, stage->out, s->i + first, j);
        if (s->planar) {
            find_fluxes(s, 1, &y_points, first, j + 1, above);
        }
        if (d->forced) {
            seal_walls(s, row, first, (int)min_index(end, s->width));
        }
        if (end <= s->width) {
            update_cells(s, row, first, CHUNK); // a constant, so the loops unroll
        } else {
            update_cells(s, row, first, s->width - first);
        }
    }
    if (stage->mean_flux) {
        add_to_mean_flux(s, row);
    }
    if (stage->limit) {
        count_limited_cells(s, row);
    }
}

static void sweep(const Discretisation *d, const Stage *stage, Box tile, bool continued,
                  Workspace *work) {
    const Case *c = d->c;
    const int width = (int)tile.count[0];
    const bool shared_last_faces = width % CHUNK == 0 && tile.count[1] > 1;
    const Sweep s = {
        .d = d,
        .stage = stage,
        .work = work,
        .i = tile.first[0],
        .width = width,
        .x_faces = width + !shared_last_faces,
        .planar = c->grid.axes == 2,

        .over_dx = {1 / grid_spacing(&c->grid, 0), 1 / grid_spacing(&c->grid, 1)},
        .dt_dx = {stage->dt / grid_spacing(&c->grid, 0), stage->dt / grid_spacing(&c->grid, 1)},
    };
    set_uniform_alpha(d, stage, &work->chunk);
    if (!s.planar) {
        prepare_span(&s, 0, 0, width, ring_row(&s, 0));
    } else if (!continued) {
        find_lowest_fluxes(&s, tile.first[1]);
    }
    if (shared_last_faces) {
        find_last_fluxes(&s, tile);
    }
    for (int64_t row = 0; row < tile.count[1]; row++) {
        const int64_t j = tile.first[1] + row;
        if (shared_last_faces) {
            take_last_flux(&s, row);
        }
        if (d->forced) {
            find_forcing(&s, j);
        }
        sweep_row(&s, j);
        const Cells done = fields_cells(stage->out, (Index){{s.i, j}});
        const Survey found = d->equation->survey(&c->physics, &done, width);
        survey_add(&work->survey, &found); // for the next stage's speeds
    }
}

const StageKernels ISA_NAME(stage_kernels) = {sweep, split_faces};
