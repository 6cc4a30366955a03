// The source term from the case's formulas. Each thread has its own.
#pragma once

#include "case/case.h"

typedef struct {

    Error error; // of the first point where a formula was not finite
} Source;

// Adds the source of `count` cells, from grid cell (i, j) on, to `out`.
void source_add(Source *source, const Case *c, const Cells *cells, int64_t i, int64_t j, int count,
                double t, FieldRow *out);
