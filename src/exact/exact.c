#include "exact/exact.h"

#include "exact/advection.h"

#include <math.h>
#include <stdlib.h>

static bool sample(const Exact *exact, Point point, double *primitive, Error *error) {
    switch (exact->kind) {
    case EXACT_FORMULAS:
        return state_list_evaluate(exact->formulas, &point, primitive, error);
    case EXACT_ADVECTION:
        return advection_sample(exact->c, point, primitive);
    case EXACT_BURGERS:
        primitive[0] = burgers_sample(exact->burgers, point.position[0]);
        return true;
    case EXACT_TUBE:
        tube_sample(&exact->tube, point.position[0], primitive);
        return true;
    case EXACT_REFERENCE:
        for (int f = 0; f < MAX_FIELDS; f++) {
            if (exact->known[f]) {
                primitive[f] = table_value(&exact->c->reference->table, f, point.position);
            }
        }
        return true;
    case EXACT_NONE:
        break;
    }
    return false;
}

void exact_sample(const Exact *exact, double x, double y, double *primitive) {
    Error ignored;
    const bool ok = sample(exact, (Point){.position = {x, y}, .t = exact->t}, primitive, &ignored);
    for (int f = 0; f < exact->c->equation->fields; f++) {
        primitive[f] = ok && exact->known[f] ? primitive[f] : (double)NAN;
    }
}

static bool covers_grid(const Exact *exact, Error *error) {
    const Grid *grid = &exact->c->grid;
    for (int64_t j = 0; j < grid->n[1]; j++) {
        for (int64_t i = 0; i < grid_output_points(grid, 0); i++) {
            const Point point = {.position = {grid_point(grid, 0, i), grid_point(grid, 1, j)},
                                 .t = exact->t};
            double primitive[MAX_FIELDS];
            if (!sample(exact, point, primitive, error)) {
                return false;
            }
        }
    }
    return true;
}

static ExactKind find_automatically(Exact *exact) {
    const Case *c = exact->c;
    if (!c->find_exact || case_has_source(c) || case_has_gravity(c)) {
        return EXACT_NONE;
    }
    if (c->physics.kind == EQUATION_ADVECTION) {
        return EXACT_ADVECTION;
    }
    const bool periodic_burgers = c->physics.kind == EQUATION_BURGERS && c->grid.axes == 1 &&
                                  side_has(&c->sides[SIDE_LEFT], BC_PERIODIC);
    if (exact->t == 0) {
        exact->formulas = &c->initial;
        return periodic_burgers || c->initial.riemann ? EXACT_FORMULAS : EXACT_NONE;
    }
    if (periodic_burgers) {
        exact->burgers = burgers_solve(c, exact->t);
        return exact->burgers ? EXACT_BURGERS : EXACT_NONE;
    }
    return tube_solve(c, exact->t, &exact->tube) ? EXACT_TUBE : EXACT_NONE;
}

Exact exact_at(const Case *c, double t) {
    Exact exact = {.c = c, .t = t, .formulas = &c->exact};
    if (c->reference) {
        exact.kind = t == c->final_time ? EXACT_REFERENCE : EXACT_NONE;
        for (int f = 0; f < MAX_FIELDS; f++) {
            exact.known[f] = exact.kind != EXACT_NONE && c->reference->table.values[f];
        }
        return exact;
    }
    const bool given = c->exact.count > 0;
    exact.kind = given ? EXACT_FORMULAS : find_automatically(&exact);
    Error ignored;
    if ((exact.kind == EXACT_FORMULAS || exact.kind == EXACT_ADVECTION) &&
        !covers_grid(&exact, &ignored)) {
        exact.kind = EXACT_NONE;
    }
    for (int f = 0; f < c->equation->fields; f++) {
        exact.known[f] = exact.kind != EXACT_NONE && (!given || c->exact.states[0].field[f]);
    }
    return exact;
}

const char *exact_word(const Exact *exact) {
    return exact->kind == EXACT_REFERENCE ? "reference" : "exact";
}

void exact_free(Exact *exact) {
    free(exact->burgers);
    *exact = (Exact){.c = exact->c};
}

bool exact_check(const Case *c, Error *error) {
    const Exact exact = {.kind = EXACT_FORMULAS, .c = c, .t = c->final_time, .formulas = &c->exact};
    return c->exact.count == 0 || covers_grid(&exact, error);
}
