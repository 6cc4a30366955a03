// Keeps a scalar within bounds, with the parametrised flux limiter of Xu, Math. Comp. 83 (2014),
// applied once to the whole step (Xiong, Qiu and Xu 2013). Limiting each stage would cost order.
#pragma once

#include "mesh/fields.h"
#include "mesh/halo.h"
#include "problem/problem.h"

typedef struct {
    Range range;
    Fields flux; // through each cell's low face along each axis, as the step's mean
    Fields room; // the shares of its gains and of its losses that a cell can take
} Bounds;

bool bounds_create(Bounds *bounds, const Block *block);
void bounds_free(Bounds *bounds);

void bounds_begin_step(const Bounds *bounds);

// A step from `start` to `end`, whose Courant number at these speeds is at most 1.
typedef struct {
    const Fields *start, *end;
    double t, dt;
    double speed[MAX_AXES];
} BoundedStep;

// Collective. Takes back as much of the flux beyond first order as the bounds ask for.
void bounds_enforce(const Bounds *bounds, const Problem *p, const Block *block,
                    const HaloBuffers *halo, Ranks ranks, BoundedStep step);
