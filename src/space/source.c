#include "space/source.h"

#include <string.h>

bool source_terms(const Problem *p, const Equation *equation, const Cells *cells, Index first,
                  int count, double t, FieldRow *terms, Error *error) {
    if (problem_has_gravity(p)) {
        equation->gravity(&p->physics, cells, count, terms);
    }
    for (int f = 0; !problem_has_gravity(p) && f < equation->fields; f++) {
        memset(terms->field[f], 0, (size_t)count * sizeof(double));
    }
    if (!problem_has_source(p)) {
        return true;
    }
    double x[ROW];
    FieldRow primitives;
    Points points = {.common = grid_place(&p->grid, first, t), .variable = {x}};
    grid_row(&p->grid, first.of[0], count, x);
    equation->primitives(&p->physics, cells, count, &primitives);
    for (int f = 0; f < equation->fields; f++) {
        points.variable[VARIABLE_FIELD + f] = primitives.field[f];
    }
    bool ok = true;
    for (int f = 0; f < equation->fields; f++) {
        const Formula *formula = p->source.field[f];
        double values[ROW];
        if (!formula) {
            continue;
        }
        formula_values(formula, &points, count, values);
        for (int m = 0; m < count; m++) {
            terms->field[f][m] += values[m];
            if (ok && !isfinite(values[m]) && !problem_is_solid(p, index_moved(first, 0, m))) {
                const Point point = points_at(&points, m);
                ok = error && formula_evaluate(formula, &point, &values[m], error);
            }
        }
    }
    return ok;
}
