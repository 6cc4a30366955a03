// Turns the bytes of a file into UTF-8.
#pragma once

#include "base/text.h"

// Reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark. Bytes that are not UTF-8 are
// taken as Windows-1252; only free text can hold such letters, so no result depends on that
// guess, which sets `guessed`. Line ends become "\n" and typographic spaces plain ones.
bool decode_to_utf8(const Text *bytes, Text *utf8, bool *guessed, Error *error);
