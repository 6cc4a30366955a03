// The rectangle of the grid that one rank owns.
#pragma once

#include "case/case.h"
#include "parallel/ranks.h"

typedef struct {
    int axes;
    Box box;                   // in the grid's indices
    int parts[MAX_AXES];       // blocks along each axis; ranks count along x first
    int neighbour[SIDE_COUNT]; // NO_RANK at an edge that is not periodic
} Block;

// Chooses the cut with the least halo. Fails if no cut leaves each block wide enough.
bool block_of_rank(const Case *c, Ranks ranks, Block *block, Error *error);

// The rank that owns a cell, and the end of that rank's cells along x.
int block_owner(const Block *block, const Grid *grid, int64_t i, int64_t j, int64_t *x_end);
