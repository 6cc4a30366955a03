// Matches names as people type them: letter case, spaces, '-' and '_' make no difference.
#pragma once

#include "base/error.h"

bool name_equals(const char *a, const char *b);

// The index of `name` among `count` names, or -1.
int name_find(const char *name, const char *const names[], int count);

// As name_find, but a miss is an error: `unknown KIND "name"`, a suggestion, and the choices.
bool name_choose(const char *kind, const char *name, const char *const names[], int count,
                 int *index, Error *error);
