// The step that resolves what gravity and a source do to each cell by itself.
#pragma once

#include "mesh/fields.h"
#include "space/stage.h"

typedef struct {
    double t, longest;
    double boldness; // scales the step; 1 at the default CFL
    double size;     // of a scalar's data
} SourceStep;

// At most `longest`. It does not depend on how the cells are cut into runs.
double source_step(const Discretisation *d, const Fields *fields, Index first, int count,
                   SourceStep limits);
