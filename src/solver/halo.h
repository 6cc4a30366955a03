// Ghost cells that copy real ones: from the next block, or from across a periodic boundary.
#pragma once

#include "solver/block.h"
#include "solver/fields.h"

typedef struct {
    double *out, *in;
} HaloBuffers;

bool halo_create(HaloBuffers *buffers, const Block *block, int axes, int fields);
void halo_free(HaloBuffers *buffers);

// Collective. Corners are not filled: the scheme works one axis at a time.
void halo_exchange(const HaloBuffers *buffers, const Block *block, Ranks ranks, int axes,
                   const Fields *fields);
