// Reads a case's fields back from a CSV or a snapshot.
#pragma once

#include "case/case.h"

// The table covers the case's domain, and has at least one field. A snapshot also sets `t`.
bool table_read(const char *path, const Case *c, Table *table, double *t, Error *error);
