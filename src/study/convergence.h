// Errors and observed orders over a series of grids.
#pragma once

#include "study/batch.h"

// Adds lines for the user to `notes`.
bool converge(Study *study, BatchOptions options, Text *notes, Error *error);

// Between a run and the one before it in its series; NaN if there is none. It is the power of 1/N,
// or of the axis's number, that the error goes as.
double observed_order(const Study *study, int run, int field, int norm);
