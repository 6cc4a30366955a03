#include "output/stem.h"

#include "base/file.h"
#include "base/hash.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_READABLE = 150 };

Stem stem_of_path(const char *path) {
    const char *name = strcmp(path, "-") == 0 ? "stdin" : file_name_of(path);
    const char *dot = strrchr(name, '.');
    Stem stem;
    snprintf(stem.text, sizeof stem.text, "%.*s",
             (int)(dot && dot > name ? (size_t)(dot - name) : strlen(name)), name);
    return stem;
}

// The user chose the base, so it only loses what would break a path or an XDMF reference.
static bool is_safe(uint32_t character, bool in_base) {
    if (in_base) {
        return character >= 0x20 && character != 0x7F && character != '/' && character != ':';
    }
    return (character >= '0' && character <= '9') || (character >= 'A' && character <= 'Z') ||
           (character >= 'a' && character <= 'z') ||
           (character < 0x80 && strchr("_-+=.,", (int)character));
}

Stem stem_with(const char *base, Overrides overrides) {
    Text whole = {0};
    text_add(&whole, base);
    for (int i = 0; i < overrides.count; i++) {
        text_printf(&whole, "_%s", overrides.items[i]);
    }
    Stem stem = {""};
    size_t used = 0;
    bool changed = false;
    const char *next = text_string(&whole);
    while (*next && used < (overrides.count > 0 ? LONGEST_READABLE : LONGEST_READABLE + 20)) {
        uint32_t character = 0;
        const size_t length = (size_t)utf8_decode(next, &character);
        if (length > 0 && is_safe(character, (size_t)(next - whole.bytes) < strlen(base))) {
            memcpy(stem.text + used, next, length);
            used += length;
        } else {
            stem.text[used++] = '-';
            changed = true;
        }
        next += length ? length : 1;
    }
    if (changed || *next) {
        snprintf(stem.text + used, sizeof stem.text - used, "_%08" PRIx32,
                 (uint32_t)hash_string(text_string(&whole)));
    }
    text_free(&whole);
    return stem;
}

Stem stem_for_xdmf(Stem stem) {
    Stem plain = stem;
    if (strpbrk(stem.text, "|\\")) {
        snprintf(plain.text, sizeof plain.text, "%.180s_%08" PRIx32, stem.text,
                 (uint32_t)hash_string(stem.text));
    }
    for (char *c = strpbrk(plain.text, "|\\"); c; c = strpbrk(c, "|\\")) {
        *c = '-';
    }
    return plain;
}
