// One stage on one tile, a row at a time. Only two rows of y-fluxes ever exist, and each new row
// is surveyed for the next stage's wave speeds while it is still in the cache.
#include "base/simd.h"
#include "solver/faces.h"

#include <string.h>

static void survey(const Discretisation *d, const Cells *cells, int64_t count, Workspace *work) {
    const Speeds found = d->equation->fastest(&d->c->physics, cells, count);
    for (int axis = 0; axis < MAX_AXES; axis++) {
        for (int wave = 0; wave < MAX_WAVES; wave++) {
            const double speed = found.along[axis][wave];
            work->survey.fastest[axis][wave] = larger(speed, work->survey.fastest[axis][wave]);
            work->survey.inadmissible |= !isfinite(speed);
        }
    }
}

// The cells of a tile's row, and the fluxes around them.
typedef struct {
    int64_t i, j;
    int count;
    const FaceRow *across, *below, *above;
} Row;

static bool find_forcing(const Discretisation *d, const Stage *stage, Row row, Workspace *work) {
    const Case *c = d->c;
    const Cells cells = fields_cells(stage->in, row.i, row.j);
    const bool source = case_has_source(c);
    if (case_has_gravity(c)) {
        d->equation->gravity(&c->physics, &cells, row.count, &work->forcing);
    } else if (source) {
        memset(&work->forcing, 0, sizeof work->forcing);
    } else {
        return false;
    }
    if (source) {
        const int64_t *first = d->block.box.first;
        source_add(&work->source, c, &cells, first[0] + row.i, first[1] + row.j, row.count,
                   stage->t, &work->forcing);
    }
    return true;
}

// `planar` and `forced` are constants where this is inlined.
KERNEL void update_fields(bool planar, bool forced, const Discretisation *d, const Stage *stage,
                          Row row, const FieldRow *forcing) {
    const double dt = stage->dt;
    const double weight = stage->weight;
    const double dt_dx = dt / grid_spacing(&d->c->grid, 0);
    const double dt_dy = planar ? dt / grid_spacing(&d->c->grid, 1) : 0;
    int slot_of[MAX_AXES][MAX_FIELDS] = {{0}};
    for (int s = 0; s < d->equation->fields; s++) {
        slot_of[0][d->equation->field_in_slot[0][s]] = s;
        slot_of[1][d->equation->field_in_slot[1][s]] = s;
    }
    for (int f = 0; f < d->equation->fields; f++) {
        const double *start = fields_at(stage->start, f, row.i, row.j);
        const double *in = fields_at(stage->in, f, row.i, row.j);
        double *out = fields_at(stage->out, f, row.i, row.j);
        const double *across = row.across->flux.slot[slot_of[0][f]];
        const double *below = row.below->flux.slot[slot_of[1][f]];
        const double *above = row.above->flux.slot[slot_of[1][f]];
        const double *source = forcing->slot[f];
        VECTOR_LOOP
        for (int i = 0; i < row.count; i++) {
            double change = dt_dx * (across[i] - across[i + 1]);
            if (planar) {
                change += dt_dy * (below[i] - above[i]); // not fused: transposing swaps the terms
            }
            if (forced) {
                change = madd(dt, source[i], change);
            }
            out[i] = madd(weight, (in[i] - start[i]) + change, start[i]);
        }
    }
}

static void update_row(const Discretisation *d, const Stage *stage, Row row, Workspace *work) {
    const bool planar = d->c->grid.axes == 2;
    const bool forced = find_forcing(d, stage, row, work);
    if (planar && forced) {
        update_fields(true, true, d, stage, row, &work->forcing);
    } else if (planar) {
        update_fields(true, false, d, stage, row, &work->forcing);
    } else if (forced) {
        update_fields(false, true, d, stage, row, &work->forcing);
    } else {
        update_fields(false, false, d, stage, row, &work->forcing);
    }
    for (int i = 0; stage->limit && i < row.count; i++) {
        work->limited_cells += row.across->kept[i] < 1 || row.across->kept[i + 1] < 1 ||
                               (planar && (row.below->kept[i] < 1 || row.above->kept[i] < 1));
    }
}

static PointRow *ring_row(Workspace *work, int64_t j) {
    return &work->y_points[(j + STENCIL_POINTS) % STENCIL_POINTS];
}

// The faces between rows j - 1 and j. The ring already holds all but the last row that they read.
static void find_y_fluxes(const Discretisation *d, const Stage *stage, Box tile, int64_t j,
                          Workspace *work) {
    const int count = (int)tile.count[0];
    const int64_t last = j + d->needs.reach - 1;
    prepare_points(d, stage, 1, fields_cells(stage->in, tile.first[0], last), count,
                   ring_row(work, last));
    FacePoints points;
    for (int s = 0; s < STENCIL_POINTS; s++) {
        points.point[s] = ring_row(work, j - GHOSTS + s)->value;
    }
    face_fluxes(d, stage, 1, points, count, (Upcoming){stage->out, tile.first[0], j - 1},
                &work->y_faces[j % 2], work);
}

// A row has one more x-face than cells. Where that face would take a whole chunk for itself, those
// of all rows are found together beforehand, with each column of their stencils laid out as a row.
static bool shares_last_faces(Box tile) {
    return tile.count[0] % CHUNK == 0 && tile.count[1] > 1;
}

static void find_last_x_fluxes(const Discretisation *d, const Stage *stage, Box tile,
                               Workspace *work) {
    const int rows = (int)tile.count[1];
    const int64_t first = tile.first[0] + tile.count[0] - GHOSTS;
    FacePoints points;
    for (int s = 0; s < STENCIL_POINTS; s++) {
        Cells column = {{NULL}};
        for (int f = 0; f < d->equation->fields; f++) {
            for (int row = 0; row < rows; row++) {
                work->column.slot[f][row] =
                    *fields_at(stage->in, f, first + s, tile.first[1] + row);
            }
            column.field[f] = work->column.slot[f];
        }
        prepare_points(d, stage, 0, column, rows, &work->y_points[s]);
        points.point[s] = work->y_points[s].value;
    }
    face_fluxes(d, stage, 0, points, rows, (Upcoming){.fields = NULL}, &work->last_faces, work);
}

static void find_x_fluxes(const Discretisation *d, const Stage *stage, Box tile, int64_t j,
                          Workspace *work) {
    const int count = (int)tile.count[0];
    const bool shared = shares_last_faces(tile);
    const int64_t row = j - tile.first[1];
    const Upcoming next = {row + 1 < tile.count[1] ? stage->in : NULL, tile.first[0],
                           j + d->needs.reach + 1};
    prepare_points(d, stage, 0, fields_cells(stage->in, tile.first[0] - GHOSTS, j),
                   count + STENCIL_POINTS, &work->x_points);
    face_fluxes(d, stage, 0, points_along(&work->x_points), count + !shared, next, &work->x_faces,
                work);
    if (shared) {
        for (int s = 0; s < MAX_FIELDS; s++) {
            work->x_faces.flux.slot[s][count] = work->last_faces.flux.slot[s][row];
        }
        work->x_faces.kept[count] = work->last_faces.kept[row];
    }
}

static void sweep(const Discretisation *d, const Stage *stage, Box tile, Workspace *work) {
    const bool planar = d->c->grid.axes == 2;
    const int64_t i = tile.first[0];
    const int64_t bottom = tile.first[1];
    const int count = (int)tile.count[0];
    if (shares_last_faces(tile)) {
        find_last_x_fluxes(d, stage, tile, work);
    }
    if (planar) {
        for (int64_t j = bottom - d->needs.reach; j < bottom + d->needs.reach - 1; j++) {
            prepare_points(d, stage, 1, fields_cells(stage->in, i, j), count, ring_row(work, j));
        }
        find_y_fluxes(d, stage, tile, bottom, work);
    }
    for (int64_t j = bottom; j < bottom + tile.count[1]; j++) {
        if (planar) {
            find_y_fluxes(d, stage, tile, j + 1, work);
        }
        find_x_fluxes(d, stage, tile, j, work);
        const Row row = {
            i, j, count, &work->x_faces, &work->y_faces[j % 2], &work->y_faces[1 - j % 2]};
        update_row(d, stage, row, work);
        const Cells updated = fields_cells(stage->out, i, j);
        survey(d, &updated, count, work);
    }
}

const StageKernels ISA_NAME(stage_kernels) = {sweep, survey, split_faces};
