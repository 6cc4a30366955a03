// Finds cells whose stencils are uniform. All their fluxes are equal, so those need not be found:
// the rest of the stage gives them exactly what a whole sweep would.
#pragma once

#include "base/simd.h"
#include "space/solids.h"
#include "space/stage.h"

// Whether so many cells in a row all have the state at `model`.
KERNEL bool is_uniform(const Fields *fields, const double *model, Index first, int count) {
    const double *row = fields_at(fields, 0, first);
    int64_t differing = 0;
    for (int f = 0; f < fields->count; f++, row += fields->plane, model += fields->plane) {
        const double value = *model;
        for (int i = 0; i < count; i++) {
            differing |= row[i] != value;
        }
    }
    return !differing;
}

// Elsewhere more than the fluxes' differences counts.
static inline bool may_skip(const Discretisation *d, const Stage *stage) {
    return d->method->skip_uniform && !stage->limit && !stage->mean_flux && !d->diffused &&
           d->p->curvature == 0;
}

// For the faces that a march along this axis would find around a part of a tile.
static inline bool is_quiet(const Discretisation *d, const Fields *in, Box part, int axis) {
    const Index corner = box_cell(part, 0);
    const double *model = fields_at(in, 0, corner);
    const int width = (int)part.count[0];
    const int across = plane_of(axis) == 0 ? d->needs.reach : 0;
    const int along = d->block.axes > 1 ? d->needs.reach : 0;
    // Where anything moves, the opposite corner nearly always shows it.
    const double *opposite = model + width - 1 + (part.count[axis] - 1) * in->stride[axis];
    for (int f = 0; f < in->count; f++) {
        if (opposite[f * in->plane] != model[f * in->plane]) {
            return false;
        }
    }
    for (int64_t j = -along; j < part.count[axis] + along; j++) {
        const bool inside = j >= 0 && j < part.count[axis];
        const Index first = index_moved(corner, axis, j);
        if (!is_uniform(in, model, index_moved(first, 0, inside ? -across : 0),
                        inside ? width + 2 * across : width) ||
            (d->solids && inside && any_flag(d, IS_NEAR, 1, (Span){first, width + 1}))) {
            return false;
        }
    }
    return !d->solids || !along ||
           !any_flag(d, IS_NEAR, 1, (Span){index_moved(corner, axis, part.count[axis]), width});
}
