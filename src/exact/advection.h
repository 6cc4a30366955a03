// Linear advection, by following the characteristic back to the initial data or the inflow.
#pragma once

#include "case/case.h"

// False where the value is not known: it came through a side that prescribes none.
bool advection_sample(const Case *c, Point point, double *u);
