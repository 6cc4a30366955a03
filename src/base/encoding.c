#include "base/encoding.h"

#include <string.h>

typedef struct {
    size_t width; // bytes in a code unit
    bool big_endian;
} Encoding;

static uint32_t unit_at(const Text *bytes, Encoding encoding, size_t offset) {
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.width; i++) {
        const size_t index = offset + (encoding.big_endian ? i : encoding.width - 1 - i);
        unit = unit << 8 | (unsigned char)bytes->bytes[index];
    }
    return unit;
}

// A file starts with a byte-order mark or an ASCII character, which shows the width and order.
static Encoding detect(const Text *bytes) {
    static const Encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < sizeof wide / sizeof *wide; i++) {
        const uint32_t first = bytes->length >= wide[i].width ? unit_at(bytes, wide[i], 0) : 0;
        if (first == 0xFEFF || (first > 0 && first < 0x80)) {
            return wide[i];
        }
    }
    return (Encoding){1, false};
}

static uint32_t from_windows_1252(unsigned char byte) {
    static const uint16_t from_0x80[32] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178,
    };
    return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

// Reads the character at *offset and moves past it.
static uint32_t next_character(const Text *bytes, Encoding encoding, size_t *offset,
                               bool *guessed) {
    uint32_t character = 0;
    if (encoding.width == 1) {
        const char *start = bytes->bytes + *offset;
        const int length = utf8_decode(start, &character);
        if (length > 0) {
            *offset += (size_t)length;
            return character;
        }
        // In East Asian code pages a letter's second byte may look like a backslash.
        *offset += start[1] == '\\' && !strchr("\"\\/bfnrtu", start[2]) ? 2 : 1;
        *guessed = true;
        return from_windows_1252((unsigned char)*start);
    }
    character = unit_at(bytes, encoding, *offset);
    *offset += encoding.width;
    if (encoding.width == 2 && character >> 10 == 0xD800 >> 10 && *offset < bytes->length) {
        const uint32_t low = unit_at(bytes, encoding, *offset);
        if (low >> 10 == 0xDC00 >> 10) {
            *offset += 2;
            return 0x10000 + ((character & 0x3FF) << 10 | (low & 0x3FF));
        }
    }
    return character > 0x10FFFF || character >> 11 == 0xD800 >> 11 ? 0xFFFD : character;
}

bool decode_to_utf8(const Text *bytes, Text *utf8, bool *guessed, Error *error) {
    const Encoding encoding = detect(bytes);
    if (bytes->length % encoding.width != 0) {
        return BAD_INPUT(error, "the UTF-%zu text ends in mid-character", 8 * encoding.width);
    }
    uint32_t previous = 0;
    for (size_t offset = 0; offset < bytes->length;) {
        const uint32_t character = next_character(bytes, encoding, &offset, guessed);
        const bool invisible = character == 0xFEFF || character == 0x200B ||
                               (character == 0x1A && offset == bytes->length); // DOS end of file
        if (character == 0) {
            return BAD_INPUT(error, "this is not a text file: it holds a NUL byte");
        }
        if (character == 0xA0 || character == 0x202F || character == 0x2009) {
            text_add_char(utf8, ' ');
        } else if (!invisible && !(character == '\n' && previous == '\r')) {
            text_add_code_point(utf8, character == '\r' ? '\n' : character);
        }
        previous = character;
    }
    return text_check(utf8, error);
}
