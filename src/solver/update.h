// From the fluxes around a row to its new cells. A header, so that the sweep can inline it.
#pragma once

#include "base/simd.h"
#include "solver/ghosts.h"
#include "solver/stage.h"

#include <string.h>

// A sweep of one tile.
typedef struct {
    const Discretisation *d;
    const Stage *stage;
    Workspace *work;
    int64_t i;   // of the tile's first column
    int width;   // in cells
    int x_faces; // that each row finds for itself
    bool planar; // 2D

    double dt_dx[MAX_AXES], over_dx[MAX_AXES];
} Sweep;

static inline void find_forcing(const Sweep *s, int64_t j) {
    const Index first = {{s->i, j}};
    const Cells cells = fields_cells(s->stage->in, first);
    Workspace *work = s->work;
    source_terms(s->d->c, s->d->equation, &cells, first, s->width, s->stage->t, &work->forcing,
                 work->error.status == STATUS_OK ? &work->error : NULL);
    for (int i = 0; s->d->equation->fields == 1 && i < s->width; i++) {
        work->strongest_source = larger(fabs(work->forcing.field[0][i]), work->strongest_source);
    }
}

// A row of the tile, its points, and the fluxes around it.
typedef struct {
    int64_t j;
    const double *points;
    FaceRow *across, *below, *above;
} Row;

// `planar` and `forced` are constants where this is inlined.
KERNEL void update_fields(bool planar, bool forced, const Sweep *s, Row row, int first, int count) {
    const Stage *stage = s->stage;
    const double dt = stage->dt;
    const double weight = stage->weight;
    const double carry = stage->carry;
    // With forcing the rate is found first, so that an equilibrium's cancels to the bit.
    const double dt_dx = forced ? s->over_dx[0] : s->dt_dx[0];
    const double dt_dy = forced ? s->over_dx[1] : s->dt_dx[1];
    const Index cell = {{s->i + first, row.j}};
    static const double none[CHUNK] = {0};
    for (int f = 0; f < s->d->equation->fields; f++) {
        const double *start = fields_at(stage->start, f, cell);
        const double *in = row.points + POINT_STATE + f * ROW + first;
        double *out = fields_at(stage->out, f, cell);
        const double *across = &row.across->flux.field[f][first];
        const double *below = &row.below->flux.field[f][first];
        const double *above = &row.above->flux.field[f][first];
        const double *source = &s->work->forcing.field[f][first];
        const double *steady =
            forced && s->d->steady_error ? fields_at(s->d->steady_error, f, cell) : none;
        VECTOR_LOOP
        for (ptrdiff_t i = 0; i < count; i++) {
            double change = dt_dx * (across[i] - across[i + 1]);
            if (planar) {
                change += dt_dy * (below[i] - above[i]); // not fused: transposing swaps the terms
            }
            if (forced) {
                change = dt * ((change + source[i]) - steady[i]);
            }
            out[i] = madd(weight, madd(carry, in[i] - start[i], change), start[i]);
        }
    }
}

KERNEL void update_cells(const Sweep *s, Row row, int first, int count) {
    if (s->planar && s->d->forced) {
        update_fields(true, true, s, row, first, count);
    } else if (s->planar) {
        update_fields(true, false, s, row, first, count);
    } else if (s->d->forced) {
        update_fields(false, true, s, row, first, count);
    } else {
        update_fields(false, false, s, row, first, count);
    }
}

// Nothing but momentum along its normal passes a wall.
static inline void seal_walls(const Sweep *s, Row row, int first, int end) {
    const Case *c = s->d->c;
    for (int side = 0; side < 2 * c->grid.axes; side++) {
        const int axis = side / 2;
        FaceRow *faces = axis == 0 ? row.across : side % 2 ? row.above : row.below;
        for (int i = first; s->d->loaded_wall[side] && i < end; i++) {
            const Index cell = {{s->i + i, row.j}};
            if (cell.of[axis] != (side % 2 ? c->grid.n[axis] - 1 : 0) ||
                !wall_at(c, side, cell, s->stage->t)) {
                continue;
            }
            for (int f = 0; f < c->equation->fields; f++) {
                faces->flux.field[f][i + (side == SIDE_RIGHT)] *= c->equation->odd_at_wall[axis][f];
            }
        }
    }
}

static inline void add_fluxes(const Stage *stage, int axis, Index first, const FaceRow *faces,
                              int count) {
    double *mean = fields_at(stage->mean_flux, axis, first);
    for (int i = 0; i < count; i++) {
        mean[i] =
            (stage->kept_flux > 0 ? mean[i] : 0) + stage->flux_share * faces->flux.field[0][i];
    }
}

static inline void add_to_mean_flux(const Sweep *s, Row row) {
    const Box block = s->d->block.box;
    add_fluxes(s->stage, 0, (Index){{s->i, row.j}}, row.across,
               s->width + (s->i + s->width == box_end(block, 0)));
    if (s->planar) {
        add_fluxes(s->stage, 1, (Index){{s->i, row.j}}, row.below, s->width);
    }
    if (s->planar && row.j + 1 == box_end(block, 1)) {
        add_fluxes(s->stage, 1, (Index){{s->i, row.j + 1}}, row.above, s->width);
    }
}

static inline void count_limited_cells(const Sweep *s, Row row) {
    for (int i = 0; i < s->width; i++) {
        s->work->limited_cells += row.across->kept[i] < 1 || row.across->kept[i + 1] < 1 ||
                                  (s->planar && (row.below->kept[i] < 1 || row.above->kept[i] < 1));
    }
}
