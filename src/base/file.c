#include "base/file.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

bool file_read(const char *path, size_t limit, Text *bytes, Error *error) {
    const bool piped = strcmp(path, "-") == 0;
    FILE *file = piped ? stdin : fopen(path, "rb");
    if (!file) {
        return FAIL(error, STATUS_SYSTEM, "cannot open %s: %s", path, strerror(errno));
    }
    char block[4096];
    while (bytes->length <= limit && !bytes->failed && !feof(file) && !ferror(file)) {
        text_add_bytes(bytes, block, fread(block, 1, sizeof block, file));
    }
    const bool ok = ferror(file)
                        ? FAIL(error, STATUS_SYSTEM, "cannot read %s: %s", path, strerror(errno))
                        : text_check(bytes, error);
    if (!piped) {
        fclose(file);
    }
    return ok;
}

bool looks_like_hdf5(const Text *bytes) {
    return strncmp(text_string(bytes), "\x89HDF", 4) == 0;
}

const char *file_name_of(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

Folder folder_of(const char *path) {
    Folder folder;
    snprintf(folder.text, sizeof folder.text, "%.*s", (int)(file_name_of(path) - path), path);
    return folder;
}
