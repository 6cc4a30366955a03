#include "case/json.h"

#include "base/escape.h"
#include "base/names.h"
#include "base/number.h"

#include <stdlib.h>
#include <string.h>

// cJSON reads a malformed \u, as in \upsilon, as the end of the string. We keep it as it is
// written, by hiding its backslash behind a byte that UTF-8 never has.
#define PLAIN_BACKSLASH '\xFF'

// Fails with the line and column of `place`, and the text from there on.
static bool fail_at(const char *text, const char *place, const char *cause, Error *error) {
    int line = 1;
    const char *start = text;
    for (const char *c = text; c < place; c++) {
        if (*c == '\n') {
            line++;
            start = c + 1;
        }
    }
    const int column = (int)(place - start);
    const char *shown = column > 30 ? place - 30 : start + strspn(start, " \t");
    const size_t length = strcspn(shown, "\n");
    return BAD_INPUT(error, "line %d, column %d: %s, near: %.*s", line, column + 1, cause,
                     length > 70 ? 70 : (int)length, shown);
}

// Blanks the comment at `c`, if there is one, keeping its line ends. False if it never closes.
static bool blank_comment(char *c) {
    const char *end = c;
    if (*c == '#' || strncmp(c, "//", 2) == 0) {
        end = c + strcspn(c, "\n");
    } else if (strncmp(c, "/*", 2) == 0) {
        end = strstr(c + 2, "*/");
        if (!end) {
            return false;
        }
        end += 2;
    }
    for (; c < end; c++) {
        *c = *c == '\n' ? '\n' : ' ';
    }
    return true;
}

// Moves *cursor from an opening quote to the closing one.
static bool skip_string(const char *text, char **cursor, Error *error) {
    char *c = *cursor + 1;
    for (; *c != '"'; c++) {
        if (*c == '\0') {
            return fail_at(text, *cursor, "a string has no closing quote", error);
        }
        if (strncmp(c, "\\u0000", 6) == 0) {
            return fail_at(text, c, "a string holds a NUL character", error);
        }
        if (strncmp(c, "\\u", 2) == 0 && strspn(c + 2, "0123456789abcdefABCDEF") < 4) {
            *c = PLAIN_BACKSLASH;
        }
        c += *c == '\\' && c[1] != '\0';
    }
    *cursor = c;
    return true;
}

// Blanks comments and trailing commas in place, so that positions stay true.
static bool make_strict(char *text, Error *error) {
    int depth = 0;
    char *comma = NULL; // if it is the last token, and follows a value
    char last = '[';
    for (char *c = text; *c; c++) {
        if (!blank_comment(c)) {
            return fail_at(text, c, "a comment has no closing */", error);
        }
        if (strchr(" \t\n", *c)) {
            continue;
        }
        if (*c == '"' && !skip_string(text, &c, error)) {
            return false;
        }
        if (strchr("[{", *c) && ++depth > JSON_DEPTH_LIMIT) {
            return fail_at(text, c, "nesting is deeper than the limit of 32", error);
        }
        if (strchr("]}", *c)) {
            depth--;
            if (comma) {
                *comma = ' ';
            }
        }
        comma = *c == ',' && !strchr("[{,:", last) ? c : NULL;
        last = *c;
    }
    return true;
}

// cJSON stops at the offending character or just after it.
static const char *likely_cause(const char *text, const char *place) {
    for (const char *c = place - text > 2 ? place - 2 : text; c <= place && *c; c++) {
        if (c > text && *c == ',' && c[-1] >= '0' && c[-1] <= '9' && c[1] >= '0' && c[1] <= '9') {
            return "broken JSON; for a decimal comma write a point";
        }
        if (*c == '\'' || strncmp(c, "\u201C", 3) == 0 || strncmp(c, "\u201E", 3) == 0) {
            return "broken JSON; use plain double quotes";
        }
    }
    if (*place == '\0' || place[1 + strspn(place + 1, " \t\n")] == '\0') {
        return "broken JSON; is a closing bracket missing?";
    }
    return "broken JSON; look for a missing comma, a stray character, or a name or formula without "
           "quotes";
}

static bool parse_strict(const char *text, cJSON **root, Error *error) {
    const char *end = text;
    if (text[strspn(text, " \t\n")] == '\0') {
        return BAD_INPUT(error, "the text is empty");
    }
#pragma omp critical(cjson) // it notes the place of the last error in a global
    *root = cJSON_ParseWithOpts(text, &end, false);
    if (!*root) {
        return fail_at(text, end, likely_cause(text, end), error);
    }
    end += strspn(end, " \t\n");
    if (*end == '\0') {
        return true;
    }
    cJSON_Delete(*root);
    *root = NULL;
    return fail_at(text, end, "text after the closing brace", error);
}

static void restore_backslashes(cJSON *item) {
    for (; item; item = item->next) {
        char *const strings[] = {item->string, item->valuestring};
        for (int i = 0; i < 2; i++) {
            for (char *c = strings[i]; c && *c; c++) {
                *c = (char)(*c == PLAIN_BACKSLASH && c[1] == 'u' ? '\\' : *c);
            }
        }
        restore_backslashes(item->child);
    }
}

bool json_parse(const char *text, cJSON **root, Error *error) {
    char *strict = strdup(text);
    if (!strict) {
        return OUT_OF_MEMORY(error);
    }
    const bool ok = make_strict(strict, error) && parse_strict(strict, root, error);
    free(strict);
    restore_backslashes(ok ? *root : NULL);
    return ok;
}

static bool holds_objects(const cJSON *item) {
    for (const cJSON *child = item->child; child; child = child->next) {
        if (cJSON_IsObject(child)) {
            return true;
        }
    }
    return false;
}

static void print_item(const cJSON *item, bool pretty, int depth, Text *out) {
    const bool object = cJSON_IsObject(item);
    if (cJSON_IsNumber(item)) {
        text_add(out, number_text(item->valuedouble).text);
    } else if (cJSON_IsString(item)) {
        text_add_escaped(out, ESCAPE_JSON, item->valuestring);
    } else if (!object && !cJSON_IsArray(item)) {
        text_add(out, cJSON_IsNull(item) ? "null" : cJSON_IsTrue(item) ? "true" : "false");
    } else {
        const bool lines = pretty && depth < 2 && item->child && (object || holds_objects(item));
        text_add(out, object ? "{" : "[");
        for (const cJSON *child = item->child; child; child = child->next) {
            text_add(out, child == item->child ? "" : lines ? "," : ", ");
            if (lines) {
                text_printf(out, "\n%*s", 2 * depth + 2, "");
            }
            if (object) {
                text_add_escaped(out, ESCAPE_JSON, child->string);
                text_add(out, ": ");
            }
            print_item(child, pretty, depth + 1, out);
        }
        if (lines) {
            text_printf(out, "\n%*s", 2 * depth, "");
        }
        text_add(out, object ? "}" : "]");
    }
}

void json_print(const cJSON *item, bool pretty, Text *out) {
    print_item(item, pretty, 0, out);
}

cJSON *json_member(const cJSON *object, const char *name) {
    cJSON *exact = cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, name) : NULL;
    if (exact) {
        return exact;
    }
    for (cJSON *child = cJSON_IsObject(object) ? object->child : NULL; child; child = child->next) {
        if (name_equals(child->string, name)) {
            return child;
        }
    }
    return NULL;
}

static void swap_values(cJSON *a, cJSON *b) {
    const cJSON old = *a;
    a->type = b->type;
    a->child = b->child;
    a->valuestring = b->valuestring;
    a->valuedouble = b->valuedouble;
    b->type = old.type;
    b->child = old.child;
    b->valuestring = old.valuestring;
    b->valuedouble = old.valuedouble;
}

bool json_assign(cJSON *item, cJSON *replacement, Error *error) {
    if (!replacement) {
        return OUT_OF_MEMORY(error);
    }
    swap_values(item, replacement);
    cJSON_Delete(replacement);
    return true;
}

bool json_rename(cJSON *item, const char *name, Error *error) {
    const size_t size = strlen(name) + 1;
    char *copy = cJSON_malloc(size);
    if (!copy) {
        return OUT_OF_MEMORY(error);
    }
    cJSON_free(item->string);
    item->string = memcpy(copy, name, size);
    return true;
}

bool json_wrap(cJSON *item, Error *error) {
    cJSON *element = cJSON_CreateArray();
    if (!element) {
        return OUT_OF_MEMORY(error);
    }
    swap_values(item, element);
    return cJSON_AddItemToArray(item, element);
}
