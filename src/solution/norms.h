// Error norms: L1 = sum|e| / n, L2 = sqrt(sum e^2 / n), Linf = max|e|, with n the number of
// cells that are not solid.
// On nodes the sums run over all n + 1 points, as in the paper.
#pragma once

#include "exact/exact.h"
#include "solution/solution.h"

typedef enum { NORM_L1, NORM_L2, NORM_LINF, NORM_COUNT } Norm;

typedef struct {
    double of[NORM_COUNT];
} Norms;

const char *norm_name(int norm);

typedef struct {
    bool known[MAX_FIELDS];
    Norms norms[MAX_FIELDS];
} Errors;

// Against the solution's exact one, within the case's output.region.
Errors measure_errors(Solution solution);

// The same, where the exact solution is not needed for anything else.
Errors errors_of(const Case *c, const Solver *solver);
