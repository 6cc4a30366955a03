// The source term of a run of cells along x: gravity, and the case's formulas.
#pragma once

#include "problem/problem.h"

// False if a formula is not finite somewhere; the error, unless NULL, then names the first place.
bool source_terms(const Problem *p, const Equation *equation, const Cells *cells, Index first,
                  int count, double t, FieldRow *terms, Error *error);
