#include "case/case.h"

#include "base/encoding.h"
#include "base/file.h"
#include "case/overrides.h"
#include "case/reader.h"
#include "case/stale.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool case_read_file(const char *path, Text *bytes, Error *error) {
    return file_read(path, CASE_SIZE_LIMIT, bytes, error);
}

static bool parse_tree(const Text *bytes, cJSON **root, bool *guessed, Error *error) {
    if (looks_like_hdf5(bytes)) {
        return BAD_INPUT(error,
                         "this is an HDF5 file; to continue a snapshot use `rbfweno resume`");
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
    return (bytes->length <= CASE_SIZE_LIMIT || looks_like_hdf5(bytes) ||
            BAD_INPUT(error, "the case is larger than the limit of 1 MiB")) &&
           case_parse_stored(bytes, overrides, result, error);
}

void case_warn(Case *c, const char *format, ...) {
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    text_add_bytes(&c->warnings, message, strlen(message) + 1);
}

bool case_parse_stored(const Text *json, Overrides overrides, Case **result, Error *error) {
    Case *c = calloc(1, sizeof *c);
    if (!c) {
        return OUT_OF_MEMORY(error);
    }
    cJSON *root = NULL;
    bool guessed = false;
    bool ok =
        parse_tree(json, &root, &guessed, error) && anchor_paths(root, overrides.folder, error);
    cJSON *file = ok && overrides.count > 0 ? cJSON_Duplicate(root, true) : NULL;
    ok = ok && apply_overrides(root, overrides, error) &&
         read_keys(&(Reader){.c = c, .error = error}, root);
    if (guessed) {
        case_warn(c, "the case is not UTF-8, so its description is read as Windows-1252");
    }
    if (ok) {
        warn_of_stale_defaults(file, overrides, c);
        json_print(root, false, &c->json);
        json_print(root, true, &c->pretty_json);
        ok = text_check(&c->json, error) && text_check(&c->pretty_json, error);
    }
    cJSON_Delete(root);
    cJSON_Delete(file);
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
    state_list_free(&c->equilibrium);
    state_free(&c->source);
    text_free(&c->description);
    text_free(&c->reference_settings);
    text_free(&c->warnings);
    text_free(&c->earlier);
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

bool side_uses_initial(const Case *c, int side) {
    for (int i = 0; i < c->sides[side].count; i++) {
        const Condition *condition = &c->sides[side].conditions[i];
        for (int f = 0; takes_state(condition->type) && f < c->equation->fields; f++) {
            if (!condition->state.field[f]) {
                return true;
            }
        }
    }
    return false;
}

Vector case_primitive(const Case *c, Vector conserved) {
    Vector primitive = {{0}};
    c->equation->to_primitive(&c->physics, conserved.of, primitive.of);
    return primitive;
}

Vector case_conserved(const Case *c, Vector primitive) {
    Vector conserved = {{0}};
    c->equation->to_conserved(&c->physics, primitive.of, conserved.of);
    return conserved;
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

bool case_same_forcing(const Case *a, const Case *b) {
    bool same = true;
    for (int axis = 0; axis < MAX_AXES; axis++) {
        same = same && a->physics.gravity[axis] == b->physics.gravity[axis];
    }
    for (int f = 0; f < MAX_FIELDS; f++) {
        same = same && formula_equals(a->source.field[f], b->source.field[f]);
    }
    return same;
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
