#include "solver/source.h"

void source_add(Source *source, const Case *c, const Cells *cells, int64_t i, int64_t j, int count,
                double t, FieldRow *out) {
    const int fields = c->equation->fields;
    Point point = {.position = {0, grid_point(&c->grid, 1, j)}, .t = t};
    for (int m = 0; m < count && source->error.status == STATUS_OK; m++) {
        double conserved[MAX_FIELDS];
        double term[MAX_FIELDS] = {0};
        for (int f = 0; f < fields; f++) {
            conserved[f] = cells->field[f][m];
        }
        point.position[0] = grid_point(&c->grid, 0, i + m);
        c->equation->to_primitive(&c->physics, conserved, point.field);
        if (state_evaluate(&c->source, &point, term, &source->error)) {
            for (int f = 0; f < fields; f++) {
                out->field[f][m] += term[f];
            }
        }
    }
}
