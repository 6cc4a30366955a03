#include "space/coefficients.h"

bool set_coefficients(const Problem *p, const Fields *fields, Span span, double t, Error *error) {
    double x[ROW];
    const Points points = {.common = grid_place(&p->grid, span.first, t), .variable = {x}};
    bool ok = true;
    grid_row(&p->grid, span.first.of[0], p->physics.coefficient_count > 0 ? span.count : 0, x);
    for (int i = 0; i < p->physics.coefficient_count; i++) {
        double *values = fields_at(fields, p->equation->fields + i, span.first);
        formula_values(p->physics.coefficient[i], &points, span.count, values);
        for (int m = 0; ok && m < span.count; m++) {
            if (!isfinite(values[m]) && !problem_is_solid(p, index_moved(span.first, 0, m))) {
                const Point point = points_at(&points, m);
                ok =
                    error && formula_evaluate(p->physics.coefficient[i], &point, &values[m], error);
            }
        }
    }
    return ok;
}
