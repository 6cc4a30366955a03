#include "study/reference.h"

#include "solver/cursor.h"

#include <math.h>

enum { POINTS = 8 };

typedef struct {
    int64_t first; // may wrap on a periodic axis
    int count;
    double weight[POINTS];
} Interpolation;

// Lagrange weights on the nearest points; one-sided next to an edge that is not periodic.
static Interpolation interpolation_at(const Case *c, int axis, double coordinate) {
    if (axis >= c->grid.axes) {
        return (Interpolation){0, 1, {1}};
    }
    const int64_t n = c->grid.n[axis];
    const double index = grid_index(&c->grid, axis, coordinate);
    Interpolation result = {.first = (int64_t)floor(index) - (POINTS / 2 - 1), .count = POINTS};
    if (!side_has(&c->sides[low_side(axis)], BC_PERIODIC)) {
        result.first = clamp_index(result.first, 0, n - POINTS);
    }
    for (int i = 0; i < POINTS; i++) {
        result.weight[i] = 1;
        for (int other = 0; other < POINTS; other++) {
            result.weight[i] *=
                other == i ? 1 : (index - (double)(result.first + other)) / (i - other);
        }
    }
    result.first = (result.first + n) % n;
    return result;
}

Norms measure_against(const Solver *solver, const Solver *reference, int field) {
    const Case *fine = solver_case(reference);
    const int fields = fine->equation->fields;
    Norms sums = {{0}};
    Cursor cursor;
    for (cursor_over(&cursor, solver, NULL); cursor_next(&cursor);) {
        const Interpolation x = interpolation_at(fine, 0, cursor.position[0]);
        const Interpolation y = interpolation_at(fine, 1, cursor.position[1]);
        double value = 0;
        for (int j = 0; j < y.count; j++) {
            double row[POINTS * MAX_FIELDS];
            solver_read(reference, x.first, (y.first + j) % fine->grid.n[1], x.count, row);
            for (int i = 0; i < x.count; i++) {
                value += x.weight[i] * y.weight[j] * row[i * fields + field];
            }
        }
        norms_add(&sums, cursor.primitive[field] - value);
    }
    return norms_finish(sums, &solver_case(solver)->grid);
}
