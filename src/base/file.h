// Reads whole files.
#pragma once

#include "base/text.h"

// "-" is standard input. Stops just past the limit, which the caller reports.
bool file_read(const char *path, size_t limit, Text *bytes, Error *error);

bool looks_like_hdf5(const Text *bytes);
