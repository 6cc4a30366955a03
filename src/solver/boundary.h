// Ghost cells at an edge of the domain: outflow, wall and Dirichlet.
#pragma once

#include "solver/block.h"
#include "solver/fields.h"

typedef struct {
    int side;
    int64_t length;               // cells along the side; 0 if this block has no such edge
    double t;                     // of the last evaluation; NaN before the first
    bool moving, changing;        // whether the conditions' places, and their values, depend on t
    const Condition **conditions; // for each cell along the side
    double *imposed[MAX_FIELDS];  // GHOSTS conserved states for each Dirichlet cell, in order
    int64_t imposed_count;
} Boundary;

bool boundary_create(Boundary *boundary, const Case *c, const Block *block, int side);
void boundary_free(Boundary *boundary);

// Evaluates the formulas for time t, which needs no cells; then the ghosts can be filled.
bool boundary_evaluate(Boundary *boundary, const Case *c, const Block *block, double t,
                       Error *error);

// Fills the ghosts beside one of so many equal bands of rows, so that each thread can do its own.
void boundary_fill(const Boundary *boundary, const Case *c, const Block *block,
                   const Fields *fields, int band, int bands);
