// One step of the integrator, and what to do when it fails.
#pragma once

#include "time/stepper.h"

// Collective. Lands on `until` if it can. After a failure the state is the last good one.
bool take_step(Stepper *s, double until, Error *error);
