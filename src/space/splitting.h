// What a stage's splitting takes from the whole grid: the speeds, and the sizes of the fluxes.
#pragma once

#include "space/space.h"

void set_splitting(const Space *s, const Survey *survey, Stage *stage);
