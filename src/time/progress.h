// How far a run has come, and how well its settings suit it.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// With the cells, all that a resumed run needs.
typedef struct {
    double t;
    int64_t steps;
    int64_t limited_stages;  // redone with the positivity limiter
    int64_t limited_cells;   // next to a limited face, summed over those stages
    int64_t shortened_steps; // redone with a smaller dt
} Progress;

// The figures that tell whether the settings suit the flow: the worst so far.
typedef struct {
    double fastest;      // wave speed
    double courant;      // of a full step
    double contrast;     // the fastest initial signal speed over the slowest; 0 for a scalar law
    double overtaking;   // the fastest speed over that of a strong front
    double forcing_step; // if a fixed dt was too long for the forcing, the step that it needed
    double imbalance;    // the share of an equilibrium's terms that do not cancel
    int inflections;     // of a case's own flux, among the values so far; 0 with viscosity
    bool no_solid;       // the condition for one holds in no cell
    bool unbounded;      // a source or a long step took a scalar beyond its bounds
} Vitals;
