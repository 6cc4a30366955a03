// The clock and the memory of the machine we run on.
#pragma once

#include "base/error.h"

#include <stddef.h>

enum { THREAD_LIMIT = 1024 };

double machine_seconds(void);

// The memory that control groups allow, from a process's list of them; infinite if none limits it.
double machine_group_limit(const char *membership, const char *mount);

// Refuses, as bad input, a need that exceeds physical memory or the process's limits.
bool machine_check_memory(double bytes, Error *error);

// Zeroed memory on a cache-line boundary, for free(); NULL if there is none.
void *machine_allocate(size_t bytes);
