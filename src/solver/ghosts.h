// Ghost cells beyond the domain's sides.
#pragma once

#include "solver/boundary.h"

// Fills the ghosts beside one of so many equal bands of the block, so that each thread can do its
// own. The boundary has been evaluated for time t.
void ghosts_fill(const Boundary *boundary, const Case *c, const Fields *fields, double t, int band,
                 int bands);

// Fills the ghosts where two sides meet, from those beside them.
void ghosts_fill_corners(const Boundary boundaries[SIDE_COUNT], const Case *c,
                         const Fields *fields);

// Whether gravity or a source pushes the flow against a wall on this side. Its ghosts are then no
// mirror image, so the sweep must stop the flux through it.
bool wall_is_loaded(const Case *c, int side);

bool wall_at(const Case *c, int side, Index cell, double t);
