// Where a case's own flux changes convexity more than once, a high-order scheme may converge to a
// shock that breaks the entropy condition. Viscosity rules that out.
#pragma once

#include "time/stepper.h"

// Keeps Vitals.inflections up with the values that the solution has taken.
void watch_convexity(Stepper *s);
