// The clock and the memory of the machine we run on.
#pragma once

#include "base/error.h"

#include <stddef.h>

double machine_seconds(void);

// Refuses, as bad input, a need that exceeds physical memory or the process's limits.
bool machine_check_memory(double bytes, Error *error);

// Zeroed memory on a cache-line boundary, for free(); NULL if there is none.
void *machine_allocate(size_t bytes);
