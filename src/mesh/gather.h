// Lets rank 0 read any cells, a short run at a time, so that it never holds the whole grid.
#pragma once

#include "mesh/fields.h"

typedef struct {
    const Grid *grid;
    const Block *block;
    const Fields *fields;
    Ranks ranks;
} Gathering;

// Reads from `first` on along x, up to `count` cells, as far as one rank has them. Returns how
// many.
int64_t gather_run(Gathering g, Index first, int64_t count, Vector *cells);

// The other ranks wait here meanwhile.
void gather_serve(Gathering g);
void gather_stop(Ranks ranks);
