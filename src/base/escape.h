// Writes text so that it stays text in each of the languages we emit.
#pragma once

#include "base/text.h"

typedef enum {
    ESCAPE_PLAIN, // terminals and figures: no control characters
    ESCAPE_JSON,  // with the enclosing quotes
    ESCAPE_XML,
    ESCAPE_CSV, // one cell, quoted where needed, and never a spreadsheet formula
    ESCAPE_LATEX,
    ESCAPE_MARKDOWN,
    ESCAPE_SHELL, // one word, quoted where needed
} Escape;

// Except for the shell, where a path must survive, malformed UTF-8 becomes U+FFFD.
void text_add_escaped(Text *text, Escape language, const char *string);
