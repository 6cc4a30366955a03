// The entropy solution of periodic 1D Burgers at any time, by the Lax-Oleinik formula: the
// characteristic through (x, t) starts at the y that minimises (x - y)^2 / 2 + t integral(u0, y).
#pragma once

#include "problem/problem.h"

typedef struct BurgersSolution BurgersSolution;

// NULL if memory runs out or the initial data cannot be evaluated. Needs t > 0.
BurgersSolution *burgers_solve(const Problem *p, double t);
double burgers_sample(const BurgersSolution *solution, double x);
