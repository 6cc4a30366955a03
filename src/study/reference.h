// Errors against a run on a finer grid, for problems with no exact solution.
#pragma once

#include "exact/norms.h"

// Interpolates the reference with 8 points along each axis, so the interpolation's error is of
// higher order than any scheme's, whatever the ratio of the two grids.
Norms measure_against(const Solver *solver, const Solver *reference, int field);
