// Reads whole files.
#pragma once

#include "base/text.h"

// "-" is standard input. Stops just past the limit, which the caller reports.
bool file_read(const char *path, size_t limit, Text *bytes, Error *error);

bool looks_like_hdf5(const Text *bytes);

typedef struct {
    char text[4096];
} Folder;

// With its last "/"; empty for the working folder.
Folder folder_of(const char *path);
const char *file_name_of(const char *path);
