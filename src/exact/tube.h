// A case's Riemann problem, for Burgers or Euler, while its boundaries leave it undisturbed.
#pragma once

#include "equations/riemann.h"
#include "problem/problem.h"

typedef struct {
    const Problem *p;
    double t;
    double outer[2][MAX_FIELDS]; // primitives
    Riemann gas;
} Tube;

// False if the case is no such problem at time t > 0.
bool tube_solve(const Problem *p, double t, Tube *tube);
void tube_sample(const Tube *tube, double x, double *primitive);
