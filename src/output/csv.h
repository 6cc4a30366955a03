// The solution as CSV: one header row, and numbers that read back exactly.
#pragma once

#include "exact/exact.h"
#include "solution/solution.h"

#include <stdio.h>

// Along a slice, or if that is NULL, over the whole grid. Write errors stay in the stream.
void csv_write(FILE *stream, Solution solution, const Slice *slice);

// One row of numbers. NaN is written as `missing`.
enum { MOST_COLUMNS = 64 };
void csv_write_row(FILE *stream, const double *values, int count, const char *missing);
