// From the fluxes around a row to its new cells. A header, so that the sweep can inline it.
#pragma once

#include "space/coefficients.h"
#include "space/kernels/pass.h"
#include "space/kernels/uniform.h"
#include "space/solids.h"

// What the rate of change has beside the x-faces. All are constants where they are used.
typedef struct {
    bool planar, resumes, forced;
} Terms;

KERNEL void update_field(Terms terms, bool drops, const Sweep *s, Row row, int f, int first,
                         int count) {
    static const double none[TILE_WIDTH] = {0};
    const Stage *stage = s->stage;
    const double dt = stage->dt;
    const double weight = stage->weight;
    const double carry = stage->carry;
    const double negligible = stage->negligible.of[f];
    // With forcing the rate is found first, so that an equilibrium's cancels to the bit.
    const double dt_dx = terms.forced ? s->over_dx[0] : s->dt_dx[0];
    const double dt_dy = terms.forced ? s->over_dx[1] : s->dt_dx[1];
    const double *density = row.in + first;
    const double *start = row.start + f * stage->out->plane + first;
    const double *in = row.in + f * row.in_plane + first;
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
        change = drops && fabs(change) < negligible * density[i] ? 0 : change;
        out[i] = madd(weight, madd(carry, in[i] - start[i], change), start[i]);
    }
}

KERNEL void update_fields(Terms terms, const Sweep *s, Row row, int first, int count) {
    const int fields = s->d->equation->fields;
    for (int f = 0; f < fields; f++) {
        if (s->stage->negligible.of[f] > 0) {
            update_field(terms, true, s, row, f, first, count);
        } else {
            update_field(terms, false, s, row, f, first, count);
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

// Adds what the stage recalls of earlier ones.
static inline void recall(const Sweep *s, Span span) {
    const Stage *stage = s->stage;
    for (int r = 0; r < stage->recall_count; r++) {
        const double weight = stage->recall[r].weight;
        for (int f = 0; f < s->d->equation->fields; f++) {
            const double *start = fields_at(stage->start, f, span.first);
            const double *recalled = fields_at(stage->recall[r].fields, f, span.first);
            double *out = fields_at(stage->out, f, span.first);
            VECTOR_LOOP
            for (ptrdiff_t i = 0; i < span.count; i++) {
                out[i] = madd(weight, recalled[i] - start[i], out[i]);
            }
        }
    }
}

// Makes a whole state of a row of new cells, and surveys it for the next stage's speeds.
static inline void finish_row(const Sweep *s, int64_t j) {
    const Discretisation *d = s->d;
    const Stage *stage = s->stage;
    Span span = {sweep_cell(s, 0, j), s->width};
    if (!s->updates || stage->rate_only) {
        return;
    }
    recall(s, span);
    if (d->moving_coefficients) {
        set_coefficients(d->p, stage->out, span, stage->next_t, first_error(s->work));
    }
    if (d->equation->settle) {
        d->equation->settle(&d->p->physics, stage->size, fields_at(stage->out, 0, span.first),
                            stage->out->plane, span.count);
    }
    if (d->solids) {
        clear_solids(d, stage->out, span);
    }
    span.count = s->quiet && is_uniform(stage->out, fields_at(stage->out, 0, span.first),
                                        span.first, span.count)
                     ? 1
                     : span.count;
    for (Span fluid; next_fluid(d, &span, &fluid);) {
        const Cells done = fields_cells(stage->out, fluid.first);
        const Survey found = d->equation->survey(&d->p->physics, &done, fluid.count);
        survey_add(&s->work->survey, &found);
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
            !(s->d->solids && *fields_at(s->d->solids, IS_SOLID, sweep_cell(s, i, row.j)) != 0) &&
            ((s->updates && (row.across->kept[i] < 1 || row.across->kept[i + 1] < 1)) ||
             (s->planar && (row.below->kept[i] < 1 || row.above->kept[i] < 1)));
    }
}
