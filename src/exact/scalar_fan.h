// The entropy solution of the Riemann problem for any flux f(u) (Osher, SIAM J. Numer. Anal. 21,
// 1984): on the ray x / t = s it is the u between the two states with the least f(u) - s u if they
// rise, and otherwise the most.
#pragma once

#include "formula/formula.h"

// Good to about 1e-8, as a flat extremum allows.
double fan_sample(const Formula *flux, double left, double right, double speed);

// The speeds of the leftmost and the rightmost disturbance.
Range fan_fronts(const Formula *flux, double left, double right);
