// The part of the output's file names that tells one run from another.
#pragma once

#include "case/case.h"

typedef struct {
    char text[192];
} Stem;

// The file's name without its folder and extension; "stdin" for "-".
Stem stem_of_path(const char *path);

// `base`, then "_KEY=VALUE" for each override. Characters that are unsafe in a file name become
// '-', and the end is cut if too long; in both cases a hash keeps different runs apart.
Stem stem_with(const char *base, Overrides overrides);

// ParaView takes "|" and "\" in a reference for separators. Those become "-", with a hash.
Stem stem_for_xdmf(Stem stem);
