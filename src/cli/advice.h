// Warnings about settings, and what to try after a breakdown.
#pragma once

#include "solver/solver.h"

// Each warning is given once.
typedef struct {
    bool courant, alpha, wall, contrast, encoding;
} Warned;

// Looks at the step that is about to be taken.
void warn_of_settings(const Solver *solver, Warned *warned);

// Returns whether it warned.
bool warn_of_courant(const Case *c, double courant);

void advise_after_breakdown(const Solver *solver, const Warned *warned);
