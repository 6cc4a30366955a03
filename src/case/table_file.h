// Reads a problem's fields back from a CSV or a snapshot.
#pragma once

#include "case/case.h"

// The table covers its domain, and has at least one field. A snapshot also sets `t`.
bool table_read(const char *path, const Problem *p, SnapshotReader *read_snapshot, Table *table,
                double *t, Error *error);
