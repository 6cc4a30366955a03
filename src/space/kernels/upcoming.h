// What to fetch while the fluxes of a row are found; see base/lookahead.h.
#pragma once

#include "space/kernels/pass.h"

// The next cells to become points. Without the x-faces to hide the wait, they are a row further on;
// in 1D they are the next tile.
static inline Index coming_cells(const Sweep *s, int64_t j) {
    const Block *block = &s->d->block;
    if (!s->planar) {
        return sweep_cell(
            s, min_index(s->width, box_end(block->box, 0) - s->corner.of[0] - s->width), 0);
    }
    const int64_t newest = j + s->d->needs.reach;
    return sweep_cell(
        s, 0, min_index(newest + !s->updates, box_end(block->box, s->axis) + block->ghosts - 1));
}

// In 3D, the search for shocks in row j also reads the layers on either side of the tile's own:
// their density, and their momentum towards it.
static inline Cells layers_beside(const Sweep *s, int64_t j) {
    const Fields *in = s->stage->in;
    const int axis = s->updates ? 2 : 1;
    const int64_t stride = in->stride[axis];
    const double *density = fields_at(in, 0, sweep_cell(s, 0, j));
    const double *momentum = density + (1 + axis) * in->plane;
    return (Cells){
        {density - stride, density + stride, momentum - stride, momentum + stride, density}};
}

// For the faces along x, or those along the march. The first of the two fetches what the row reads,
// and the last what it writes.
KERNEL void plan_lookahead(const Sweep *s, int axis, int64_t j, Lookahead *ahead) {
    const Stage *stage = s->stage;
    ahead->reads = 0;
    if (axis == 0 || !s->updates) {
        ahead->read[ahead->reads++] = fields_cells(stage->in, coming_cells(s, j));
    }
    if (axis == 0 && stage->start != stage->in) {
        ahead->read[ahead->reads++] = fields_cells(stage->start, sweep_cell(s, 0, j));
    }
    if (axis > 0 && s->watches && s->d->block.axes == MAX_AXES) {
        ahead->read[ahead->reads++] = layers_beside(s, j + 2);
    }
    ahead->writes = axis > 0 || !s->planar;
    if (ahead->writes) {
        ahead->written = fields_cells(stage->out, sweep_cell(s, 0, j));
    }
}
