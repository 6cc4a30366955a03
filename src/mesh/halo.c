#include "mesh/halo.h"

#include <stdlib.h>

// The layers from index `first` along the axis, with the ghosts around them.
static Box layers(const Block *block, int axis, int64_t first) {
    return box_with(box_grown(block->box, block->axes, block->ghosts), axis, first, block->ghosts);
}

bool halo_create(HaloBuffers *buffers, const Block *block, int fields) {
    int64_t size = 1;
    for (int axis = 0; axis < block->axes; axis++) {
        size = max_index(size, fields * box_size(layers(block, axis, 0)));
    }
    buffers->out = calloc((size_t)size, sizeof(double));
    buffers->in = calloc((size_t)size, sizeof(double));
    return buffers->out && buffers->in;
}

void halo_free(HaloBuffers *buffers) {
    free(buffers->out);
    free(buffers->in);
}

static void copy_box(const Fields *fields, Box box, bool into_buffer, double *buffer) {
    const Box rows = box_rows(box);
    for (int64_t r = 0; r < box_size(rows); r++) {
        double *row = fields_at(fields, 0, box_cell(rows, r));
        for (int f = 0; f < fields->count; f++, row += fields->plane, buffer += box.count[0]) {
            const double *from = into_buffer ? row : buffer;
            double *to = into_buffer ? buffer : row;
            for (int64_t i = 0; i < box.count[0]; i++) {
                to[i] = from[i];
            }
        }
    }
}

void halo_exchange(const HaloBuffers *buffers, const Block *block, Ranks ranks,
                   const Fields *fields) {
    for (int turn = 0; turn < 4 * block->axes; turn++) {
        const int axis = turn / 4;
        const int side = 2 * axis + turn % 2;
        if (turn % 4 >= 2 && block->box.count[axis] >= block->ghosts) {
            continue; // only a period shorter than the ghosts needs a second round
        }
        const int64_t first = block->box.first[axis];
        const int64_t end = box_end(block->box, axis);
        const Box sent = layers(block, axis, side % 2 ? end - block->ghosts : first);
        const int to = block->neighbour[side];
        const int from = block->neighbour[side ^ 1];
        if (to != NO_RANK) {
            copy_box(fields, sent, true, buffers->out);
        }
        ranks_shift(ranks, to, buffers->out, from, buffers->in,
                    (int)(fields->count * box_size(sent)));
        if (from != NO_RANK) {
            copy_box(fields, layers(block, axis, side % 2 ? first - block->ghosts : end), false,
                     buffers->in);
        }
    }
}
