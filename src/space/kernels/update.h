// From the fluxes around a row to its new cells. A header, so that the sweep can inline it.
#pragma once

#include "base/simd.h"
#include "space/ghosts.h"
#include "space/source.h"
#include "space/stage.h"

// A pass over one tile.
typedef struct {
    const Discretisation *d;
    const Stage *stage;
    Workspace *work;
    Index corner;                // the tile's first cell
    int axis;                    // of the march
    int width;                   // in cells
    int x_faces;                 // that each row finds for itself
    bool planar;                 // there are faces along the march: not in 1D
    bool updates;                // the last pass, which also has the faces along x
    bool resumes;                // `out` holds the rate that the earlier passes found
    double dt_dx[2], over_dx[2]; // along x and the march
} Sweep;

// Cell i of the tile, in row j of the grid.
KERNEL Index sweep_cell(const Sweep *s, int64_t i, int64_t j) {
    Index cell = {{s->corner.of[0] + i}};
    UNROLLED
    for (int axis = 1; axis < MAX_AXES; axis++) {
        cell.of[axis] = axis == s->axis ? j : s->corner.of[axis];
    }
    return cell;
}

static inline void find_forcing(const Sweep *s, int64_t j) {
    const Index first = sweep_cell(s, 0, j);
    const Cells cells = fields_cells(s->stage->in, first);
    Workspace *work = s->work;
    source_terms(s->d->p, s->d->equation, &cells, first, s->width, s->stage->t, &work->forcing,
                 work->error.status == STATUS_OK ? &work->error : NULL);
    for (int i = 0; s->d->equation->fields == 1 && i < s->width; i++) {
        work->strongest_source = larger(fabs(work->forcing.field[0][i]), work->strongest_source);
    }
}

// A row of the tile, its points, and the fluxes around it.
typedef struct {
    int64_t j;
    const double *points;
    const double *start; // its first cell's first field
    double *out;
    FaceRow *across, *below, *above;
} Row;

// What the rate of change has beside the x-faces. All are constants where they are used.
typedef struct {
    bool planar, resumes, forced;
} Terms;

KERNEL void update_fields(Terms terms, const Sweep *s, Row row, int first, int count) {
    const Stage *stage = s->stage;
    const double dt = stage->dt;
    const double weight = stage->weight;
    const double carry = stage->carry;
    // With forcing the rate is found first, so that an equilibrium's cancels to the bit.
    const double dt_dx = terms.forced ? s->over_dx[0] : s->dt_dx[0];
    const double dt_dy = terms.forced ? s->over_dx[1] : s->dt_dx[1];
    static const double none[CHUNK] = {0};
    for (int f = 0; f < s->d->equation->fields; f++) {
        const double *start = row.start + f * stage->start->plane + first;
        const double *in = row.points + POINT_STATE + f * ROW + first;
        double *out = row.out + f * stage->out->plane + first;
        const double *across = &row.across->flux.field[f][first];
        const double *below = &row.below->flux.field[f][first];
        const double *above = &row.above->flux.field[f][first];
        const double *source = &s->work->forcing.field[f][first];
        const double *earlier = s->resumes ? out : none;
        const double *steady = terms.forced && s->d->steady_error
                                   ? fields_at(s->d->steady_error, f, sweep_cell(s, first, row.j))
                                   : none;
        VECTOR_LOOP
        for (ptrdiff_t i = 0; i < count; i++) {
            double change = dt_dx * (across[i] - across[i + 1]);
            if (terms.planar) {
                change += dt_dy * (below[i] - above[i]); // not fused: transposing swaps the terms
            }
            if (terms.forced) {
                change = dt * ((change + earlier[i] + source[i]) - steady[i]);
            } else if (terms.resumes) {
                change = madd(dt, out[i], change);
            }
            out[i] = madd(weight, madd(carry, in[i] - start[i], change), start[i]);
        }
    }
}

// For a later pass to take up.
KERNEL void store_rates(const Sweep *s, Row row, int first, int count) {
    const double over_dx = s->over_dx[1];
    const bool resumes = s->resumes;
    for (int f = 0; f < s->d->equation->fields; f++) {
        double *out = row.out + f * s->stage->out->plane + first;
        const double *below = &row.below->flux.field[f][first];
        const double *above = &row.above->flux.field[f][first];
        VECTOR_LOOP
        for (ptrdiff_t i = 0; i < count; i++) {
            out[i] = over_dx * (below[i] - above[i]) + (resumes ? out[i] : 0);
        }
    }
}

KERNEL void update_cells(const Sweep *s, Row row, int first, int count) {
    if (!s->updates) {
        store_rates(s, row, first, count);
    } else if (s->d->forced && s->planar) {
        update_fields((Terms){.planar = true, .forced = true}, s, row, first, count);
    } else if (s->d->forced) {
        update_fields((Terms){.forced = true}, s, row, first, count);
    } else if (s->resumes) {
        update_fields((Terms){.planar = true, .resumes = true}, s, row, first, count);
    } else if (s->planar) {
        update_fields((Terms){.planar = true}, s, row, first, count);
    } else {
        update_fields((Terms){0}, s, row, first, count);
    }
}

// Adds what the stage recalls of earlier ones, and surveys the result for the next stage's speeds.
static inline void finish_row(const Sweep *s, int64_t j) {
    const Stage *stage = s->stage;
    const Index first = sweep_cell(s, 0, j);
    for (int r = 0; r < stage->recall_count; r++) {
        const double weight = stage->recall[r].weight;
        for (int f = 0; f < s->d->equation->fields; f++) {
            const double *start = fields_at(stage->start, f, first);
            const double *recalled = fields_at(stage->recall[r].fields, f, first);
            double *out = fields_at(stage->out, f, first);
            VECTOR_LOOP
            for (ptrdiff_t i = 0; i < s->width; i++) {
                out[i] = madd(weight, recalled[i] - start[i], out[i]);
            }
        }
    }
    const Cells done = fields_cells(stage->out, first);
    const Survey found = s->d->equation->survey(&s->d->p->physics, &done, s->width);
    survey_add(&s->work->survey, &found);
}

// Nothing but momentum along its normal passes a wall.
static inline void seal_walls(const Sweep *s, Row row, int first, int end) {
    const Problem *p = s->d->p;
    for (int side = 0; side < 2 * p->grid.axes; side++) {
        const int axis = side / 2;
        const bool sealed = s->d->loaded_wall[side] && plane_of(axis) == plane_of(s->axis);
        FaceRow *faces = axis == 0 ? row.across : side % 2 ? row.above : row.below;
        for (int i = first; sealed && i < end; i++) {
            const Index cell = sweep_cell(s, i, row.j);
            if (cell.of[axis] != (side % 2 ? p->grid.n[axis] - 1 : 0) ||
                !wall_at(p, side, cell, s->stage->t)) {
                continue;
            }
            for (int f = 0; f < p->equation->fields; f++) {
                faces->flux.field[f][i + (side == SIDE_RIGHT)] *= p->equation->odd_at_wall[axis][f];
            }
        }
    }
}

static inline void add_fluxes(const Stage *stage, int axis, Index first, const double *flux,
                              int64_t count) {
    double *mean = fields_at(stage->mean_flux, axis, first);
    for (int i = 0; i < count; i++) {
        mean[i] += stage->flux_share * flux[i];
    }
}

static inline void add_to_mean_flux(const Sweep *s, Row row) {
    const Box block = s->d->block.box;
    const Index first = sweep_cell(s, 0, row.j);
    if (s->updates) {
        add_fluxes(s->stage, 0, first, row.across->flux.field[0],
                   s->width + (first.of[0] + s->width == box_end(block, 0)));
    }
    if (s->planar) {
        add_fluxes(s->stage, s->axis, first, row.below->flux.field[0], s->width);
    }
    if (s->planar && row.j + 1 == box_end(block, s->axis)) {
        add_fluxes(s->stage, s->axis, index_moved(first, s->axis, 1), row.above->flux.field[0],
                   s->width);
    }
}

static inline void count_limited_cells(const Sweep *s, Row row) {
    for (int i = 0; i < s->width; i++) {
        s->work->limited_cells +=
            (s->updates && (row.across->kept[i] < 1 || row.across->kept[i + 1] < 1)) ||
            (s->planar && (row.below->kept[i] < 1 || row.above->kept[i] < 1));
    }
}
