// Says where a solution has gone wrong.
#pragma once

#include "space/space.h"

#define ANY_VALUE ((Range){-HUGE_VAL, HUGE_VAL})

// Collective. Names the first cell that is not admissible, or as a scalar not allowed, and why.
void describe_bad_cell(const Space *s, const Fields *fields, Range allowed, Error *error);
