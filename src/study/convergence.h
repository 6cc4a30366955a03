// Errors and observed orders over a series of grids.
#pragma once

#include "study/batch.h"

typedef struct {
    bool against_finer_run; // for some series; otherwise all are against the exact solution
    Text notes;             // lines for the user
} Findings;

bool converge(Study *study, BatchOptions options, Findings *findings, Error *error);

// Between a run and the one before it in its series; NaN if there is none.
double observed_order(const Study *study, int run, int norm);
