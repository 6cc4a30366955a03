// Ghost cells beyond the domain's sides.
#pragma once

#include "space/boundary.h"

// Fills the ghosts beside one of so many equal bands of the block, so that each thread can do its
// own. The boundary has been evaluated for time t.
void ghosts_fill(const Boundary *boundary, const Problem *p, const Fields *fields, double t,
                 int band, int bands);

// Whether gravity or a source pushes the flow against a wall across this axis. Its ghosts are then
// no mirror image, so the sweep must stop the flux through it.
bool wall_is_loaded(const Problem *p, int axis);

// The states beyond such a wall, which is on this side of the cell.
void loaded_images(const Problem *p, const Fields *fields, Index cell, int side, int ghosts,
                   double t, Vector *images);
Vector reflected(const Problem *p, int axis, Vector state);

// The condition beside a cell of the side, if it is a wall; otherwise NULL.
const Condition *wall_at(const Problem *p, int side, Index cell, double t);
