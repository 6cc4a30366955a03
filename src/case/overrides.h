// KEY=VALUE edits to a case's tree, made before any key is read.
#pragma once

#include "case/case.h"
#include "case/json.h"

bool apply_overrides(cJSON *root, Overrides overrides, Error *error);
