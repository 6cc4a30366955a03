// From the fluxes around a row to its new cells. A header, so that the sweep can inline it.
#pragma once

#include "base/simd.h"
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
    bool forced; // by gravity or a source
    double dt_dx[MAX_AXES];
} Sweep;

static inline void find_forcing(const Sweep *s, int64_t j) {
    const Case *c = s->d->c;
    const Cells cells = fields_cells(s->stage->in, s->i, j);
    FieldRow *forcing = &s->work->forcing;
    if (case_has_gravity(c)) {
        s->d->equation->gravity(&c->physics, &cells, s->width, forcing);
    } else {
        memset(forcing, 0, sizeof *forcing);
    }
    if (case_has_source(c)) {
        const int64_t *first = s->d->block.box.first;
        source_add(&s->work->source, c, &cells, first[0] + s->i, first[1] + j, s->width,
                   s->stage->t, forcing);
    }
}

// A row of the tile, its points, and the fluxes around it.
typedef struct {
    int64_t j;
    const double *points;
    const FaceRow *across, *below, *above;
} Row;

// `planar` and `forced` are constants where this is inlined.
KERNEL void update_fields(bool planar, bool forced, const Sweep *s, Row row, int first, int count) {
    const Stage *stage = s->stage;
    const double dt = stage->dt;
    const double weight = stage->weight;
    const double dt_dx = s->dt_dx[0];
    const double dt_dy = s->dt_dx[1];
    for (int f = 0; f < s->d->equation->fields; f++) {
        const double *start = fields_at(stage->start, f, s->i + first, row.j);
        const double *in = row.points + POINT_STATE + f * ROW + first;
        double *out = fields_at(stage->out, f, s->i + first, row.j);
        const double *across = &row.across->flux.field[f][first];
        const double *below = &row.below->flux.field[f][first];
        const double *above = &row.above->flux.field[f][first];
        const double *source = &s->work->forcing.field[f][first];
        VECTOR_LOOP
        for (ptrdiff_t i = 0; i < count; i++) {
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

KERNEL void update_cells(const Sweep *s, Row row, int first, int count) {
    if (s->planar && s->forced) {
        update_fields(true, true, s, row, first, count);
    } else if (s->planar) {
        update_fields(true, false, s, row, first, count);
    } else if (s->forced) {
        update_fields(false, true, s, row, first, count);
    } else {
        update_fields(false, false, s, row, first, count);
    }
}

static inline void count_limited_cells(const Sweep *s, Row row) {
    for (int i = 0; i < s->width; i++) {
        s->work->limited_cells += row.across->kept[i] < 1 || row.across->kept[i + 1] < 1 ||
                                  (s->planar && (row.below->kept[i] < 1 || row.above->kept[i] < 1));
    }
}
