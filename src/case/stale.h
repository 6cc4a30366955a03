// A resolved case holds the defaults of its scheme and k. An override of those leaves them stale.
#pragma once

#include "case/case.h"
#include "case/json.h"

// Adds a warning for each setting that is a default of the file's method, but not of the case's.
void warn_of_stale_defaults(const cJSON *file, Overrides overrides, Case *c);
