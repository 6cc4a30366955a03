// Ghost cells that copy real ones: from the next block, or from across a periodic boundary.
#pragma once

#include "mesh/block.h"
#include "mesh/fields.h"

typedef struct {
    double *out, *in;
} HaloBuffers;

bool halo_create(HaloBuffers *buffers, const Block *block, int fields);
void halo_free(HaloBuffers *buffers);

// Collective. Corners are filled too, if the ghosts at the domain's sides are filled first.
void halo_exchange(const HaloBuffers *buffers, const Block *block, Ranks ranks, int threads,
                   const Fields *fields);
