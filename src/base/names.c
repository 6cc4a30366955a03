#include "base/names.h"

#include "base/common.h"
#include "base/text.h"

#include <string.h>

enum { LONGEST_NAME = 48 };

typedef struct {
    char letters[LONGEST_NAME + 1];
    int length;
} Folded;

static Folded fold(const char *name) {
    Folded folded = {.length = 0};
    for (; *name && folded.length < LONGEST_NAME; name++) {
        if (!strchr(" \t\r\n-_", *name)) {
            const bool upper = *name >= 'A' && *name <= 'Z';
            folded.letters[folded.length++] = (char)(upper ? *name - 'A' + 'a' : *name);
        }
    }
    return folded;
}

bool name_equals(const char *a, const char *b) {
    return strcmp(fold(a).letters, fold(b).letters) == 0;
}

int name_find(const char *name, const char *const names[], int count) {
    for (int i = 0; i < count; i++) {
        if (name_equals(name, names[i])) {
            return i;
        }
    }
    return -1;
}

// Insertions, deletions, changes and swaps of neighbours that turn a into b.
static int64_t edit_distance(const Folded *a, const Folded *b) {
    int64_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1] = {{0}};
    for (int i = 0; i <= a->length; i++) {
        for (int j = 0; j <= b->length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            const char *p = &a->letters[i - 1];
            const char *q = &b->letters[j - 1];
            cost[i][j] = min_index(cost[i - 1][j - 1] + (*p != *q),
                                   min_index(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && p[0] == q[-1] && p[-1] == q[0]) {
                cost[i][j] = min_index(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[a->length][b->length];
}

// The name that a slip of the fingers, or a part of it, most likely stands for; NULL if none.
static const char *closest(const char *name, const char *const names[], int count) {
    const Folded typed = fold(name);
    const char *best = NULL;
    int64_t best_distance = typed.length > 1 ? 2 + typed.length / 4 : 0;
    const char *containing = NULL;
    const char *starting = NULL;
    for (int i = 0; i < count; i++) {
        const Folded known = fold(names[i]);
        const int64_t distance = edit_distance(&typed, &known);
        if (distance < best_distance) {
            best = names[i];
            best_distance = distance;
        }
        if (!starting && typed.length >= 4 &&
            strncmp(known.letters, typed.letters, (size_t)typed.length) == 0) {
            starting = names[i];
        }
        if (!containing && typed.length >= 3 && strstr(known.letters, typed.letters)) {
            containing = names[i];
        }
    }
    return starting ? starting : best ? best : containing;
}

bool name_choose(const char *kind, const char *name, const char *const names[], int count,
                 int *index, Error *error) {
    *index = name_find(name, names, count);
    if (*index >= 0) {
        return true;
    }
    Text advice = {0};
    const char *guess = closest(name, names, count);
    if (guess) {
        text_printf(&advice, "; did you mean \"%s\"? Choose from", guess);
    } else {
        text_add(&advice, "; choose from");
    }
    for (int i = 0; i < count; i++) {
        text_printf(&advice, "%s %s", i ? "," : "", names[i]);
    }
    error_set(error, STATUS_BAD_INPUT, "unknown %s \"%.60s\"%s", kind, name, text_string(&advice));
    text_free(&advice);
    return false;
}
