// What errors are measured against in place of an exact solution: a file, or a run of its own.
#pragma once

#include "study/batch.h"

// For a case that names a reference; it was read from this source with these overrides.
bool reference_find(const Case *c, const Text *source, Overrides overrides, BatchOptions options,
                    Reference *reference, Error *error);

// WENO-Z on a grid much finer than that of `c`, and on one half as fine, to judge the first by.
bool reference_by_default(const Case *c, const Text *source, Overrides overrides,
                          BatchOptions options, Reference *reference, Error *error);

// The primitives of a solution on one rank.
bool solution_table(Solution solution, Table *table, Error *error);
