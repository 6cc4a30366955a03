#include "base/escape.h"

#include <stdlib.h>
#include <string.h>

static bool is_control(uint32_t code_point) {
    return code_point < 0x20 || (code_point >= 0x7F && code_point < 0xA0);
}

// cairo and XML refuse these.
static bool is_noncharacter(uint32_t code_point) {
    return (code_point & 0xFFFE) == 0xFFFE || (code_point >= 0xFDD0 && code_point <= 0xFDEF);
}

static void add_ascii(Text *text, Escape language, char character) {
    if (language == ESCAPE_XML && strchr("<>&\"'", character)) {
        text_printf(text, "&#%d;", character);
    } else if (language == ESCAPE_LATEX && strchr("\\^~<>|", character)) {
        text_printf(text, "\\texttt{\\symbol{%d}}", character);
    } else if ((language == ESCAPE_LATEX && strchr("#$%&_{}", character)) ||
               (language == ESCAPE_MARKDOWN && strchr("\\`*_[]<>|&", character)) ||
               (language == ESCAPE_JSON && strchr("\"\\", character))) {
        text_printf(text, "\\%c", character);
    } else if (language == ESCAPE_CSV && character == '"') {
        text_add(text, "\"\"");
    } else {
        text_add_char(text, character);
    }
}

static void add_shell_word(Text *text, const char *string) {
    static const char safe[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/";
    if (*string && string[strspn(string, safe)] == '\0') {
        text_add(text, string);
        return;
    }
    text_add_char(text, '\'');
    for (; *string; string++) {
        if (*string == '\'') {
            text_add(text, "'\\''");
        } else {
            text_add_char(text, *string);
        }
    }
    text_add_char(text, '\'');
}

static bool is_spreadsheet_formula(const char *string) {
    char *end = NULL;
    (void)strtod(string, &end);
    return *string && strchr("=+-@", *string) && *end != '\0';
}

void text_add_escaped(Text *text, Escape language, const char *string) {
    if (language == ESCAPE_SHELL) {
        add_shell_word(text, string);
        return;
    }
    const bool csv = language == ESCAPE_CSV;
    const char *quote = language == ESCAPE_JSON || (csv && strpbrk(string, ",\"")) ? "\"" : "";
    text_add(text, quote);
    text_add(text, csv && is_spreadsheet_formula(string) ? "'" : "");
    while (*string) {
        uint32_t code_point = 0;
        const int length = utf8_decode(string, &code_point);
        if (length == 0 || (is_noncharacter(code_point) && language != ESCAPE_JSON)) {
            text_add_code_point(text, 0xFFFD);
        } else if (is_control(code_point) && language == ESCAPE_JSON) {
            text_printf(text, "\\u%04x", code_point);
        } else if (is_control(code_point)) {
            text_add_char(text, ' ');
        } else if (length == 1) {
            add_ascii(text, language, *string);
        } else {
            text_add_code_point(text, code_point);
        }
        string += length ? length : 1;
    }
    text_add(text, quote);
}
