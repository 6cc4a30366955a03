// The solver's state.
#pragma once

#include "solver/solver.h"
#include "time/stepper.h"

struct Solver {
    Stepper stepper;
    Vector initial_totals;
    double seconds;
    int64_t timed_steps;
};
