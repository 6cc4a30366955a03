// Ghost cells beyond the domain's sides.
#pragma once

#include "space/boundary.h"

// Fills the ghosts beside one of so many equal bands of the block, so that each thread can do its
// own. The boundary has been evaluated for time t.
void ghosts_fill(const Boundary *boundary, const Problem *p, const Fields *fields, double t,
                 int band, int bands);

// Fills the ghosts where two sides meet, from those beside them.
void ghosts_fill_corners(const Boundary boundaries[SIDE_COUNT], const Problem *p,
                         const Fields *fields);

// Whether gravity or a source pushes the flow against a wall on this side. Its ghosts are then no
// mirror image, so the sweep must stop the flux through it.
bool wall_is_loaded(const Problem *p, int side);

bool wall_at(const Problem *p, int side, Index cell, double t);
