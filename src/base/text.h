// A growing string. Start from {0}. A failed allocation sticks, so one check at the end suffices.
#pragma once

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef struct {
    char *bytes;
    size_t length, capacity;
    bool failed;
} Text;

void text_add_bytes(Text *text, const char *bytes, size_t count);
void text_add(Text *text, const char *string);
void text_add_char(Text *text, char character);
void text_add_code_point(Text *text, uint32_t code_point); // as UTF-8
PRINTF_LIKE(2) void text_printf(Text *text, const char *format, ...);

// Never NULL; valid until the next change.
const char *text_string(const Text *text);
bool text_check(const Text *text, Error *error);
void text_free(Text *text);

// Reads one UTF-8 sequence from a NUL-terminated string. Returns its length, or 0 if malformed.
int utf8_decode(const char *string, uint32_t *code_point);

// Strings, each followed by a NUL.
typedef Text TextList;

#define FOR_EACH_TEXT(item, list)                                                                  \
    for (const char *(item) = (list)->bytes; (item) && (item) < (list)->bytes + (list)->length;    \
         (item) += strlen(item) + 1)
