// The key bc.
#include "case/reader.h"

#include <stdlib.h>

static const char *const type_names[BC_COUNT] = {"periodic", "outflow", "wall", "dirichlet",
                                                 "open"};

static bool read_condition(Reader *r, const Value *value, Condition *condition) {
    const Equation *equation = r->c->problem.equation;
    const bool detailed = cJSON_IsObject(value->item);
    const Value type = detailed ? value_member(value, "type") : *value;
    const char *names[2 + MAX_FIELDS] = {"type", "where"};
    for (int f = 0; f < equation->fields; f++) {
        names[2 + f] = equation->primitive[f];
    }
    int index = 0;
    if ((detailed && !read_member_names(r, value, names, 2 + equation->fields)) ||
        !require(r, &type) || !read_choice(r, &type, type_names, BC_COUNT, &index) ||
        !read_state_members(r, value, &condition->state)) {
        return false;
    }
    condition->type = (BoundaryType)index;
    for (int f = 0; f < equation->fields; f++) {
        if (condition->state.field[f] && !takes_state(condition->type)) {
            return BAD_INPUT(r->error, "%s: only a dirichlet condition or an open one takes \"%s\"",
                             value->path, equation->primitive[f]);
        }
    }
    return true;
}

static bool read_side(Reader *r, const Value *value, Side *side) {
    const bool several = cJSON_IsArray(value->item);
    int count = 1;
    if (!require(r, value) || (several && !read_list_size(r, value, LIST_LIMIT, &count))) {
        return false;
    }
    if (count < 1) {
        return EXPECTED(r, value, "at least one condition");
    }
    side->conditions = calloc((size_t)count, sizeof *side->conditions);
    if (!side->conditions) {
        return OUT_OF_MEMORY(r->error);
    }
    side->count = count;
    for (int i = 0; i < count; i++) {
        const Value entry = several ? value_element(value, i) : *value;
        Condition *condition = &side->conditions[i];
        if (!read_condition(r, &entry, condition)) {
            return false;
        }
        if (condition->type == BC_PERIODIC && (count > 1 || condition->state.where)) {
            return BAD_INPUT(r->error, "%s: periodic must apply to a whole side", entry.path);
        }
        if (!condition->state.where && i < count - 1) {
            return BAD_INPUT(r->error,
                             "%s has no \"where\", so the conditions after it are never used",
                             entry.path);
        }
    }
    return true;
}

bool read_boundaries(Reader *r, const Value *value) {
    Side *sides = r->c->problem.sides;
    const int count = 2 * r->c->problem.grid.axes;
    const bool by_side = cJSON_IsObject(value->item) && !json_member(value->item, "type");
    if (by_side && !read_member_names(r, value, side_names, count)) {
        return false;
    }
    for (int side = 0; side < count; side++) {
        const Value entry = by_side ? value_member(value, side_names[side]) : *value;
        if (!read_side(r, &entry, &sides[side])) {
            return false;
        }
    }
    for (int side = 0; side < count; side++) {
        if (side_has(&sides[side], BC_PERIODIC) && !side_has(&sides[side ^ 1], BC_PERIODIC)) {
            return BAD_INPUT(r->error, "bc.%s is periodic, but its partner bc.%s is not",
                             side_names[side], side_names[side ^ 1]);
        }
    }
    return true;
}
