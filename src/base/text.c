#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Makes room for `count` more bytes and the closing NUL.
static bool reserve(Text *text, size_t count) {
    const size_t needed = text->length + count + 1;
    if (!text->failed && needed > text->capacity) {
        char *grown = realloc(text->bytes, 2 * needed);
        text->failed = !grown;
        if (grown) {
            text->bytes = grown;
            text->capacity = 2 * needed;
        }
    }
    return !text->failed && text->bytes;
}

void text_add_bytes(Text *text, const char *bytes, size_t count) {
    if (reserve(text, count)) {
        memcpy(text->bytes + text->length, bytes, count);
        text->length += count;
        text->bytes[text->length] = '\0';
    }
}

void text_add(Text *text, const char *string) {
    text_add_bytes(text, string, strlen(string));
}

void text_add_char(Text *text, char character) {
    text_add_bytes(text, &character, 1);
}

void text_add_code_point(Text *text, uint32_t code_point) {
    static const uint32_t lead_marks[] = {0x00, 0xC0, 0xE0, 0xF0};
    const int trailing = (code_point >= 0x80) + (code_point >= 0x800) + (code_point >= 0x10000);
    text_add_char(text, (char)(lead_marks[trailing] | code_point >> (6 * trailing)));
    for (int i = trailing - 1; i >= 0; i--) {
        text_add_char(text, (char)(0x80 | (code_point >> (6 * i) & 0x3F)));
    }
}

void text_printf(Text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int count = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (count >= 0 && reserve(text, (size_t)count)) {
        va_start(arguments, format);
        vsnprintf(text->bytes + text->length, (size_t)count + 1, format, arguments);
        va_end(arguments);
        text->length += (size_t)count;
    }
}

const char *text_string(const Text *text) {
    return text->bytes ? text->bytes : "";
}

bool text_check(const Text *text, Error *error) {
    return !text->failed || OUT_OF_MEMORY(error);
}

void text_free(Text *text) {
    free(text->bytes);
    *text = (Text){0};
}

int utf8_decode(const char *string, uint32_t *code_point) {
    static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)string;
    *code_point = bytes[0];
    if (bytes[0] < 0x80) {
        return 1;
    }
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8) {
        return 0;
    }
    const int trailing = 1 + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    uint32_t value = bytes[0] & (0x3FU >> trailing);
    for (int i = 1; i <= trailing; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
        value = value << 6 | (bytes[i] & 0x3FU);
    }
    if (value < smallest[trailing] || value > 0x10FFFF || (value >= 0xD800 && value < 0xE000)) {
        return 0;
    }
    *code_point = value;
    return trailing + 1;
}
