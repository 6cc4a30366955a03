// The exact solution of the Riemann problem for shallow water on a flat bed, dry ground included
// (Stoker 1957; for dry ground, Ritter 1892).
#pragma once

#include "base/common.h"

typedef struct {
    double h, u;
} Water;

typedef struct {
    double g;
    Water outer[2]; // left, right
    Water star[2];  // between the waves; if that is dry, u is the speed of its edge
} DamBreak;

DamBreak dam_break_solve(double g, Water left, Water right);

// The state on the ray x / t = speed.
Water dam_break_sample(const DamBreak *dam, double speed);

// The speeds of the leftmost and the rightmost disturbance.
Range dam_break_fronts(const DamBreak *dam);
