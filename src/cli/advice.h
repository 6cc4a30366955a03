// Warnings about settings, and what to try after a breakdown.
#pragma once

#include "solver/solver.h"

// Each warning is given once.
typedef struct {
    bool courant, alpha, wall, contrast, encoding;
} Warned;

void warn_of_settings(const Case *c, Vitals vitals, Warned *warned);

void advise_after_breakdown(const Solver *solver, const Warned *warned);
