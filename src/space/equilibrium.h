// Keeps a given steady state to round-off: the rate of change that the scheme finds for that state
// is all error, and is taken off every stage. That error has the scheme's order.
#pragma once

#include "space/space.h"

// Collective. The state has been completed, and `zeros` are fields of zeros. Sets `imbalance` to
// the share of the equations' terms that do not cancel, and fails if that is large.
bool find_steady_error(Space *s, const Fields *state, const Survey *survey, const Fields *zeros,
                       double *imbalance, Error *error);
