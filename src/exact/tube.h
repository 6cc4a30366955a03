// A case's Riemann problem,  while its boundaries leave it undisturbed.
#pragma once

#include "equations/dam_break.h"
#include "equations/riemann.h"
#include "problem/problem.h"

typedef struct {
    const Problem *p;
    double t, x0;
    double outer[2][MAX_FIELDS]; // primitives
    Range fronts;
    Riemann gas;
    DamBreak water;
} Tube;

// False if the case is no such problem at time t > 0.
bool tube_solve(const Problem *p, double t, Tube *tube);
void tube_sample(const Tube *tube, double x, double *primitive);
