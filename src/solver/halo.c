#include "solver/halo.h"

#include <stdlib.h>

static int64_t layer_size(const Block *block, int axis, int fields) {
    return block->box.count[1 - axis] * GHOSTS * fields;
}

bool halo_create(HaloBuffers *buffers, const Block *block, int axes, int fields) {
    const int64_t size =
        max_index(layer_size(block, 0, fields), layer_size(block, axes - 1, fields));
    buffers->out = calloc((size_t)size, sizeof(double));
    buffers->in = calloc((size_t)size, sizeof(double));
    return buffers->out && buffers->in;
}

void halo_free(HaloBuffers *buffers) {
    free(buffers->out);
    free(buffers->in);
}

// Copies the GHOSTS layers that start at index `first` along the axis into or out of a buffer.
static void copy_layers(const Block *block, const Fields *fields, int axis, int64_t first,
                        bool into_buffer, double *buffer) {
    const int64_t width = axis == 0 ? GHOSTS : block->box.count[0];
    const int64_t height = axis == 1 ? GHOSTS : block->box.count[1];
    for (int f = 0; f < fields->count; f++) {
        for (int64_t j = 0; j < height; j++, buffer += width) {
            double *row = fields_at(fields, f, 0, j) + first * fields->stride[axis];
            const double *from = into_buffer ? row : buffer;
            double *to = into_buffer ? buffer : row;
            for (int64_t i = 0; i < width; i++) {
                to[i] = from[i];
            }
        }
    }
}

void halo_exchange(const HaloBuffers *buffers, const Block *block, Ranks ranks, int axes,
                   const Fields *fields) {
    for (int side = 0; side < 2 * axes; side++) {
        const int axis = side / 2;
        const bool upwards = side % 2;
        const int64_t n = block->box.count[axis];
        const int to = block->neighbour[side];
        const int from = block->neighbour[side ^ 1];
        if (to != NO_RANK) {
            copy_layers(block, fields, axis, upwards ? n - GHOSTS : 0, true, buffers->out);
        }
        ranks_shift(ranks, to, buffers->out, from, buffers->in,
                    (int)layer_size(block, axis, fields->count));
        if (from != NO_RANK) {
            copy_layers(block, fields, axis, upwards ? -GHOSTS : n, false, buffers->in);
        }
    }
}
