// The cases that are built into the program.
#pragma once

#include "base/error.h"

typedef struct {
    const char *name, *json;
} ShippedCase;

extern const ShippedCase shipped_cases[];
extern const int shipped_case_count;

// NULL if there is none of that name.
const char *shipped_case(const char *name);

// Sets the error for such a name, with a suggestion.
void explain_missing_case(const char *name, Error *error);
