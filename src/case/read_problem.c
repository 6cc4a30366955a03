// The keys that say which equation is solved, where, and for how long.
#include "base/escape.h"
#include "case/reader.h"

#include <math.h>
#include <string.h>

#define MOST_CELLS INT64_C(1000000000000000) // along one axis; memory is the real limit

bool read_description(Reader *r, const Value *value) {
    if (!cJSON_IsString(value->item)) {
        return EXPECTED(r, value, "text");
    }
    text_add_escaped(&r->c->description, ESCAPE_PLAIN, value->item->valuestring);
    return text_check(&r->c->description, r->error);
}

bool read_equation(Reader *r, const Value *value) {
    EquationKind *kind = &r->c->problem.physics.kind;
    if (!cJSON_IsString(value->item)) {
        return EXPECTED(r, value, "a name such as \"euler\"");
    }
    return equation_choose(value->item->valuestring, kind, r->error) &&
           is_word(r, value, equation_name(*kind));
}

bool read_domain(Reader *r, const Value *value) {
    Case *c = r->c;
    const bool planar = cJSON_IsArray(value->item) && cJSON_IsArray(value->item->child);
    c->problem.grid.axes = c->problem.physics.axes = planar ? 2 : 1;
    c->problem.equation = equation_for(&c->problem.physics, ISA_BASELINE);
    if (!planar) {
        return read_range(r, value, &c->problem.grid.extent[0]);
    }
    if (cJSON_GetArraySize(value->item) != 2) {
        return EXPECTED(r, value, "[a, b] or [[a, b], [c, d]]");
    }
    const Value x = value_element(value, 0);
    const Value y = value_element(value, 1);
    return read_range(r, &x, &c->problem.grid.extent[0]) &&
           read_range(r, &y, &c->problem.grid.extent[1]);
}

static bool read_axis_cells(Reader *r, const Value *value, int axis) {
    Grid *grid = &r->c->problem.grid;
    if (!read_whole(r, value, 1, MOST_CELLS, &grid->n[axis])) {
        return false;
    }
    if (grid->n[axis] < FEWEST_GHOSTS) {
        return EXPECTED(r, value, "at least %d cells (fewer is too small for the stencil)",
                        FEWEST_GHOSTS);
    }
    return grid_spacing(grid, axis) > 1e-200 ||
           BAD_INPUT(r->error, "domain: the cells would be narrower than 1e-200");
}

// In 2D a single number counts the cells along x, and y gets as many as keep them square.
static bool add_square_cells(Reader *r, const Value *value) {
    const Grid *grid = &r->c->problem.grid;
    const double rows = round(range_length(grid->extent[1]) / grid_spacing(grid, 0));
    return (cJSON_IsArray(value->item) || json_wrap(value->item, r->error)) &&
           (cJSON_AddItemToArray(value->item, cJSON_CreateNumber(rows)) || OUT_OF_MEMORY(r->error));
}

bool read_cells(Reader *r, const Value *value) {
    Grid *grid = &r->c->problem.grid;
    const char *text = cJSON_GetStringValue(value->item);
    const bool product = text && strpbrk(text, "xX") && !text[strspn(text, "0123456789.xX ")];
    if (product && !split_string(r, value, "xX")) {
        return false;
    }
    const bool list = cJSON_IsArray(value->item);
    const int given = list ? cJSON_GetArraySize(value->item) : 1;
    if (given < 1 || given > grid->axes) {
        return EXPECTED(r, value, "%s",
                        grid->axes == 1 ? "one number for a 1D domain" : "[nx, ny]");
    }
    const Value first = list ? value_element(value, 0) : *value;
    if (!read_axis_cells(r, &first, 0)) {
        return false;
    }
    if (grid->axes == 1) {
        grid->n[1] = 1;
        return json_assign(value->item, cJSON_CreateNumber((double)grid->n[0]), r->error);
    }
    if (given == 1 && !add_square_cells(r, value)) {
        return false;
    }
    const Value second = value_element(value, 1);
    return read_axis_cells(r, &second, 1);
}

bool read_grid(Reader *r, const Value *value) {
    static const char *const names[] = {"cells", "nodes"};
    Case *c = r->c;
    int index = 0;
    if (!read_choice(r, value, names, COUNT_OF(names), &index)) {
        return false;
    }
    c->problem.grid.nodes = index == 1;
    return !c->problem.grid.nodes ||
           (c->problem.grid.axes == 1 && side_has(&c->problem.sides[SIDE_LEFT], BC_PERIODIC)) ||
           BAD_INPUT(r->error, "grid: \"nodes\" needs a 1D periodic problem");
}

static bool read_vector(Reader *r, const Value *value, double *vector) {
    const int axes = r->c->problem.grid.axes;
    if (axes == 1 && !cJSON_IsArray(value->item)) {
        return read_number(r, value, vector);
    }
    if (!cJSON_IsArray(value->item) || cJSON_GetArraySize(value->item) != axes) {
        return EXPECTED(r, value, "%s", axes == 1 ? "one number" : "a pair, [x, y]");
    }
    for (int axis = 0; axis < axes; axis++) {
        const Value component = value_element(value, axis);
        if (!read_number(r, &component, &vector[axis])) {
            return false;
        }
    }
    return true;
}

bool read_velocity(Reader *r, const Value *value) {
    double *velocity = r->c->problem.physics.velocity;
    if (r->c->problem.grid.axes == 1 || cJSON_IsArray(value->item)) {
        return read_vector(r, value, velocity);
    }
    const bool ok = read_number(r, value, &velocity[0]);
    velocity[1] = velocity[0];
    return ok && json_assign(value->item, cJSON_CreateDoubleArray(velocity, 2), r->error);
}

bool read_gamma(Reader *r, const Value *value) {
    double *gamma = &r->c->problem.physics.gamma;
    return read_number(r, value, gamma) && (*gamma > 1 || EXPECTED(r, value, "a number above 1"));
}

bool read_gravity(Reader *r, const Value *value) {
    return read_vector(r, value, r->c->problem.physics.gravity);
}

bool read_final_time(Reader *r, const Value *value) {
    double *time = &r->c->problem.final_time;
    return read_number(r, value, time) && (*time >= 0 || EXPECTED(r, value, "0 or more"));
}
