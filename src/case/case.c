#include "case/case.h"

#include "case/encoding.h"
#include "case/overrides.h"
#include "case/reader.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool case_read_file(const char *path, Text *bytes, Error *error) {
    const bool piped = strcmp(path, "-") == 0;
    FILE *file = piped ? stdin : fopen(path, "rb");
    if (!file) {
        return FAIL(error, STATUS_SYSTEM, "cannot open %s: %s", path, strerror(errno));
    }
    char block[4096];
    // Stop just past the limit, which case_parse() reports.
    while (bytes->length <= CASE_SIZE_LIMIT && !bytes->failed && !feof(file) && !ferror(file)) {
        text_add_bytes(bytes, block, fread(block, 1, sizeof block, file));
    }
    const bool ok = ferror(file)
                        ? FAIL(error, STATUS_SYSTEM, "cannot read %s: %s", path, strerror(errno))
                        : text_check(bytes, error);
    if (!piped) {
        fclose(file);
    }
    return ok;
}

static bool parse_tree(const Text *bytes, cJSON **root, bool *guessed, Error *error) {
    if (strncmp(text_string(bytes), "\x89HDF", 4) == 0) {
        return BAD_INPUT(error,
                         "this is an HDF5 file; to continue a snapshot use `rbfweno resume`");
    }
    if (bytes->length > CASE_SIZE_LIMIT) {
        return BAD_INPUT(error, "the case is larger than the limit of 1 MiB");
    }
    Text utf8 = {0};
    const bool ok =
        decode_to_utf8(bytes, &utf8, guessed, error) && json_parse(text_string(&utf8), root, error);
    text_free(&utf8);
    if (!ok && *guessed) {
        return FAIL_WITHIN(error, "not saved as UTF-8, which may be the cause");
    }
    return ok && (cJSON_IsObject(*root) || BAD_INPUT(error, "a case must be a JSON object, {...}"));
}

bool case_parse(const Text *bytes, Overrides overrides, Case **result, Error *error) {
    Case *c = calloc(1, sizeof *c);
    if (!c) {
        return OUT_OF_MEMORY(error);
    }
    cJSON *root = NULL;
    bool ok = parse_tree(bytes, &root, &c->guessed_encoding, error) &&
              apply_overrides(root, overrides, error) &&
              read_keys(&(Reader){.c = c, .error = error}, root);
    if (ok) {
        json_print(root, false, &c->json);
        json_print(root, true, &c->pretty_json);
        ok = text_check(&c->json, error) && text_check(&c->pretty_json, error);
    }
    cJSON_Delete(root);
    if (!ok) {
        case_free(c);
        return false;
    }
    *result = c;
    return true;
}

void case_free(Case *c) {
    if (!c) {
        return;
    }
    for (int side = 0; side < SIDE_COUNT; side++) {
        for (int i = 0; i < c->sides[side].count; i++) {
            state_free(&c->sides[side].conditions[i].state);
        }
        free(c->sides[side].conditions);
    }
    state_list_free(&c->initial);
    state_list_free(&c->exact);
    state_free(&c->source);
    text_free(&c->description);
    text_free(&c->json);
    text_free(&c->pretty_json);
    free(c);
}

bool side_has(const Side *side, BoundaryType type) {
    for (int i = 0; i < side->count; i++) {
        if (side->conditions[i].type == type) {
            return true;
        }
    }
    return false;
}

bool case_has_gravity(const Case *c) {
    return c->physics.gravity[0] != 0 || c->physics.gravity[1] != 0;
}

bool case_has_source(const Case *c) {
    bool found = false;
    for (int f = 0; f < MAX_FIELDS; f++) {
        found = found || c->source.field[f];
    }
    return found;
}

bool case_find_condition(const Case *c, int side, const Point *point, const Condition **condition,
                         Error *error) {
    for (int i = 0; i < c->sides[side].count; i++) {
        bool holds = false;
        *condition = &c->sides[side].conditions[i];
        if (!state_holds(&(*condition)->state, point, &holds, error)) {
            return false;
        }
        if (holds) {
            return true;
        }
    }
    return BAD_INPUT(error,
                     "bc.%s: no condition covers %s; end the list with one that has no \"where\"",
                     side_name(side), point_text(point, c->grid.axes).text);
}

bool case_find_fallback(const Case *c, const Condition *condition, const Point *point,
                        const State **fallback, Error *error) {
    *fallback = NULL;
    for (int f = 0; f < c->equation->fields; f++) {
        if (!condition->state.field[f]) {
            return state_list_find(&c->initial, point, fallback, error);
        }
    }
    return true;
}

bool case_boundary_state(const Case *c, const Condition *condition, const State *fallback,
                         const Point *point, double *primitive, Error *error) {
    return (!fallback || state_evaluate(fallback, point, primitive, error)) &&
           state_evaluate(&condition->state, point, primitive, error) &&
           state_check_positive(c->equation, primitive, "bc", point, c->grid.axes, error);
}
