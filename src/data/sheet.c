#include "data/sheet.h"

#include "base/encoding.h"
#include "base/names.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

typedef struct {
    char text[64];
    bool whole; // it fitted
} Cell;

typedef struct {
    const char *next;
    int64_t line; // of `next`
    char separator;
    // The first line with each sort of number; 0 if none.
    int64_t with_point, with_comma, with_thousands;
} Scanner;

static void add_character(Cell *cell, size_t *length, char character) {
    if (*length + 1 < sizeof cell->text) {
        cell->text[(*length)++] = character;
    } else {
        cell->whole = false;
    }
}

// Reads to the next separator or line end, and leaves out quotes and the spaces around the text.
static Cell scan_cell(Scanner *s) {
    Cell cell = {.whole = true};
    size_t length = 0;
    bool quoted = false;
    s->next += strspn(s->next, s->separator == '\t' ? " " : " \t");
    for (; *s->next; s->next++) {
        const char c = *s->next;
        if (!quoted && (c == '\n' || c == s->separator || (s->separator == ' ' && c == '\t'))) {
            break;
        }
        s->line += c == '\n';
        if (c == '"' && (quoted || length == 0)) {
            quoted = !quoted || s->next[1] == '"';
            s->next += quoted && length > 0;
        } else if (strncmp(s->next, "\u2212", 3) == 0) {
            add_character(&cell, &length, '-');
            s->next += 2;
        } else if (length > 0 || c != ' ') {
            add_character(&cell, &length, c);
        }
    }
    while (length > 0 && strchr(" \t", cell.text[length - 1])) {
        cell.text[--length] = '\0';
    }
    return cell;
}

// Returns how many cells the row has, up to its last that is not empty.
static int scan_row(Scanner *s, Cell cells[COLUMN_LIMIT]) {
    int count = 0;
    for (int column = 0;; column++, s->next++) {
        const Cell cell = scan_cell(s);
        if (column < COLUMN_LIMIT) {
            cells[column] = cell;
        }
        count = *cell.text ? (int)min_index(column, COLUMN_LIMIT) + 1 : count;
        if (*s->next == '\n' || *s->next == '\0') {
            s->next += *s->next == '\n';
            s->line++;
            return count;
        }
    }
}

// "# x [m]" names x.
static void set_names(Sheet *sheet, const Cell *cells, int count, char separator) {
    const int first = separator == ' ' && strcmp(cells[0].text, "#") == 0;
    sheet->columns = count - first;
    for (int i = first; i < count; i++) {
        const char *name = cells[i].text + strspn(cells[i].text, "# ");
        snprintf(sheet->names[i - first], sizeof sheet->names[0], "%.*s", (int)strcspn(name, "[("),
                 name);
    }
}

static bool starts_with_a_number(Scanner s) {
    Cell cells[COLUMN_LIMIT];
    int count = 0;
    while (*s.next && count == 0) {
        count = scan_row(&s, cells);
    }
    bool found = count == 0;
    for (int i = 0; i < count && i < COLUMN_LIMIT; i++) {
        found = found || strspn(cells[i].text + strspn(cells[i].text, "+-.,"), DIGITS) > 0;
    }
    return found;
}

static bool find_header(const char *text, const char *key, Scanner *s, Sheet *sheet) {
    enum { MOST_TITLE_LINES = 200 };
    for (int64_t line = 1; *text && line <= MOST_TITLE_LINES; line++) {
        for (const char *separator = ",;\t| "; *separator; separator++) {
            Cell cells[COLUMN_LIMIT];
            *s = (Scanner){.next = text, .line = line, .separator = *separator};
            const int count = scan_row(s, cells);
            if (count >= 2 && count <= COLUMN_LIMIT) {
                set_names(sheet, cells, count, *separator);
                if (sheet_column(sheet, key) >= 0 && starts_with_a_number(*s)) {
                    return true;
                }
            }
        }
        text += strcspn(text, "\n");
        text += *text == '\n';
    }
    return false;
}

static void note_line(int64_t *first, int64_t line) {
    *first = *first ? *first : line;
}

static double read_number(Scanner *s, Cell cell, int64_t line) {
    char *digits = cell.text + strspn(cell.text, "+-");
    const size_t before = strspn(digits, DIGITS);
    const char mark = digits[before];
    digits[before] = (char)(mark == ',' ? '.' : mark);
    char *end = NULL;
    const double value = strtod(cell.text, &end);
    if (!cell.whole || end == cell.text || *end != '\0' ||
        digits[strspn(digits, DIGITS ".eE+-")] != '\0') {
        return (double)NAN;
    }
    const bool grouped = before >= 1 && before <= 3 && *digits != '0' &&
                         strlen(digits) == before + 4 && strspn(digits + before + 1, DIGITS) == 3;
    if (mark == '.' || mark == ',') {
        note_line(mark == '.' ? &s->with_point
                  : grouped   ? &s->with_thousands
                              : &s->with_comma,
                  line);
    }
    return value;
}

static bool check_marks(const Scanner *s, Error *error) {
    const int64_t with_comma = s->with_comma ? s->with_comma : s->with_thousands;
    if (s->with_point && with_comma) {
        return BAD_INPUT(error,
                         "line %" PRId64 " has a number with a point and line %" PRId64
                         " one with a comma; use one decimal mark, and no thousands separators",
                         s->with_point, with_comma);
    }
    return !s->with_thousands || s->with_comma || s->separator == ';' ||
           BAD_INPUT(error,
                     "line %" PRId64 ": in a number such as 1,234 the comma may mark decimals or "
                     "thousands; save the file with decimal points",
                     s->with_thousands);
}

// A spreadsheet's errors, such as #N/A and #DIV/0!, also start with #.
static bool is_comment(const char *cell) {
    return *cell == '#' &&
           (strcmp(cell, "#N/A") != 0 &&
            !(cell[1] >= 'A' && cell[1] <= 'Z' && !strchr(cell, ' ') && strpbrk(cell, "!?")));
}

static bool read_rows(Scanner *s, Sheet *sheet, Error *error) {
    Text cells = {0};
    Text lines = {0};
    bool ok = true;
    while (ok && *s->next && !cells.failed) {
        Cell row[COLUMN_LIMIT];
        const int64_t line = s->line;
        const int count = scan_row(s, row);
        if (count == 0 || is_comment(row[0].text)) {
            continue;
        }
        ok = count <= sheet->columns ||
             BAD_INPUT(error,
                       "line %" PRId64 " has more cells than the header's %d; decimal commas need "
                       "semicolons between the cells",
                       line, sheet->columns);
        for (int column = 0; ok && column < sheet->columns; column++) {
            const double value = column < count ? read_number(s, row[column], line) : (double)NAN;
            text_add_bytes(&cells, (const char *)&value, sizeof value);
        }
        text_add_bytes(&lines, (const char *)&line, sizeof line);
        sheet->rows++;
        ok = ok && (cells.length <= (size_t)4 * SHEET_SIZE_LIMIT ||
                    BAD_INPUT(error, "line %" PRId64 ": too many cells", line));
    }
    sheet->cells = (double *)(void *)cells.bytes;
    sheet->lines = (int64_t *)(void *)lines.bytes;
    return ok && text_check(&cells, error) && text_check(&lines, error) &&
           (sheet->rows > 0 || BAD_INPUT(error, "there are no rows below the header")) &&
           check_marks(s, error);
}

bool sheet_parse(const Text *bytes, Sheet *sheet, Error *error) {
    if (bytes->length > SHEET_SIZE_LIMIT) {
        return BAD_INPUT(error, "larger than the limit of %d MiB for a CSV; use a snapshot",
                         SHEET_SIZE_LIMIT >> 20);
    }
    Text utf8 = {0};
    bool guessed = false; // which cannot change a number or a name that we look for
    Scanner scanner;
    const bool ok = decode_to_utf8(bytes, &utf8, &guessed, error) &&
                    (find_header(text_string(&utf8), "x", &scanner, sheet) ||
                     find_header(text_string(&utf8), "t", &scanner, sheet) ||
                     BAD_INPUT(error, "line 1 and those after it have no header that names a "
                                      "column x, with numbers in the next row")) &&
                    read_rows(&scanner, sheet, error);
    text_free(&utf8);
    return ok;
}

void sheet_free(Sheet *sheet) {
    free(sheet->cells);
    free(sheet->lines);
}

int sheet_column(const Sheet *sheet, const char *name) {
    for (int column = 0; column < sheet->columns; column++) {
        if (name_equals(sheet->names[column], name)) {
            return column;
        }
    }
    return -1;
}
