// Ghost cells where two sides meet, which viscosity and the search for shocks read.
#pragma once

#include "space/boundary.h"

// After the sides' own ghosts.
void fill_corners(const Boundary boundaries[SIDE_COUNT], const Problem *p, const Fields *fields,
                  double t);
