// The box of the grid that one rank owns.
#pragma once

#include "mesh/grid.h"
#include "parallel/ranks.h"

typedef struct {
    int axes;
    int ghosts;                // layers beyond each side
    Box box;                   // in the grid's indices
    int parts[MAX_AXES];       // blocks along each axis; ranks count along x first
    int neighbour[SIDE_COUNT]; // NO_RANK at an edge that is not periodic
} Block;

// Chooses the cut with the least halo. Fails if no cut leaves each block as wide as its ghosts.
bool block_of_rank(const Grid *grid, const bool periodic[MAX_AXES], int ghosts, Ranks ranks,
                   Block *block, Error *error);

// The rank that owns a cell, and the end of that rank's cells along x.
int block_owner(const Block *block, const Grid *grid, Index cell, int64_t *x_end);
