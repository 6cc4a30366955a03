// Cuts a block into the tiles that threads take in turn. The result of a stage does not depend on
// the cut, nor on who takes which tile.
#pragma once

#include "solver/block.h"

typedef struct {
    Box *tiles; // for free()
    int64_t count;
    int64_t batch; // tiles to take at a time
} Tiling;

bool tiling_create(Tiling *tiling, const int64_t size[MAX_AXES], int64_t threads);
