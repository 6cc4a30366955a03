// Keeps the coefficients that are stored after a state's fields up to date.
#pragma once

#include "mesh/fields.h"
#include "problem/problem.h"

// False if one is not finite; the error, unless NULL, then names the first place.
bool set_coefficients(const Problem *p, const Fields *fields, Span span, double t, Error *error);
