#include "mesh/halo.h"

#include <stdlib.h>

// The layers from index `first` along the axis, with the ghosts around them.
static Box layers(const Block *block, int axis, int64_t first) {
    return box_with(box_grown(block->box, block->axes, block->ghosts), axis, first, block->ghosts);
}

bool halo_create(HaloBuffers *buffers, const Block *block, int fields) {
    int64_t size = 0;
    for (int axis = 0; axis < block->axes; axis++) {
        size =
            max_index(size, block->parts[axis] > 1 ? fields * box_size(layers(block, axis, 0)) : 0);
    }
    buffers->out = calloc((size_t)size + 1, sizeof(double));
    buffers->in = calloc((size_t)size + 1, sizeof(double));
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

// The block is its own neighbour. Ghosts are filled outwards, so the period may be shorter than
// they are.
static void wrap_row(const Block *block, int axis, const Fields *fields, Index first,
                     int64_t count) {
    const int64_t stride = fields->stride[axis];
    const int64_t period = block->box.count[axis] * stride;
    double *row = fields_at(fields, 0, first);
    for (int f = 0; f < fields->count; f++, row += fields->plane) {
        for (int64_t ghost = 0; ghost < block->ghosts * stride; ghost += stride) {
            double *low = row - stride - ghost;
            double *high = row + period + ghost;
            if (axis == 0) {
                *low = low[period];
                *high = high[-period];
            } else {
                memcpy(low, low + period, (size_t)count * sizeof *low);
                memcpy(high, high - period, (size_t)count * sizeof *high);
            }
        }
    }
}

static void wrap_spans(const Block *block, int axis, const Fields *fields, Box side, int64_t first,
                       int64_t end) {
    for (int64_t n = first; n < end; n++) {
        const Span span = box_span(side, n);
        wrap_row(block, axis, fields, span.first, span.count);
    }
}

static void wrap(const Block *block, int axis, int threads, const Fields *fields) {
    const Box side = box_with(layers(block, axis, 0), axis, block->box.first[axis], 1);
    if (threads == 1 || box_spans(side) == 1) { // even a team of one costs a system call
        wrap_spans(block, axis, fields, side, 0, box_spans(side));
        return;
    }
#pragma omp parallel for num_threads(threads)
    for (int64_t n = 0; n < box_spans(side); n++) {
        wrap_spans(block, axis, fields, side, n, n + 1);
    }
}

void halo_exchange(const HaloBuffers *buffers, const Block *block, Ranks ranks, int threads,
                   const Fields *fields) {
    for (int side = 0; side < 2 * block->axes; side++) {
        const int axis = side / 2;
        if (block->parts[axis] == 1) {
            if (block->neighbour[side] != NO_RANK && side % 2) {
                wrap(block, axis, threads, fields);
            }
            continue;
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
