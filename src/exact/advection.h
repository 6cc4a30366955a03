// Linear advection, by following the characteristic back to the initial data or the inflow.
#pragma once

#include "problem/problem.h"

// False where the value is not known: it came through a side that prescribes none.
bool advection_sample(const Problem *p, Point point, double *u);
