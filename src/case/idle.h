// Overrides that cannot change anything, and should say so.
#pragma once

#include "case/case.h"

// Adds each such key to the case's idle keys.
void note_idle_keys(Overrides overrides, Case *c);
