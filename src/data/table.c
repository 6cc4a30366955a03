#include "data/table.h"

#include <stdlib.h>

enum { POINTS = 8 };

bool table_create(Table *table, int axes, Box box, const bool given[MAX_FIELDS], Error *error) {
    *table = (Table){.axes = axes, .box = box};
    bool ok = true;
    for (int axis = 0; ok && axis < axes; axis++) {
        table->coordinates[axis] = calloc((size_t)box.count[axis], sizeof(double));
        ok = table->coordinates[axis] != NULL;
    }
    for (int f = 0; ok && f < MAX_FIELDS; f++) {
        table->values[f] = given[f] ? calloc((size_t)box_size(box), sizeof(double)) : NULL;
        ok = !given[f] || table->values[f];
    }
    return ok || OUT_OF_MEMORY(error);
}

void table_free(Table *table) {
    for (int axis = 0; axis < MAX_AXES; axis++) {
        free(table->coordinates[axis]);
    }
    for (int f = 0; f < MAX_FIELDS; f++) {
        free(table->values[f]);
    }
    *table = (Table){0};
}

// Weights on `count` points from `first`.
typedef struct {
    int64_t first;
    int count;
    double smooth[POINTS], linear[POINTS];
    double roughness[POINTS]; // give the highest undivided difference
} Weights;

static Weights weights_at(const double *x, int64_t n, double position) {
    position = n > 1 ? fmax(x[0] - (x[1] - x[0]), fmin(position, x[n - 1] + (x[n - 1] - x[n - 2])))
                     : position;
    int64_t below = 0;
    for (int64_t above = n - 1; above - below > 1;) {
        const int64_t middle = (below + above) / 2;
        *(x[middle] <= position ? &below : &above) = middle;
    }
    const double across = n > 1 ? (position - x[below]) / (x[below + 1] - x[below]) : 0;
    if (fabs(across) < 1e-9 || fabs(across - 1) < 1e-9) {
        return (Weights){below + (across > 0.5), 1, {1}, {1}, {0}};
    }
    Weights w = {.count = (int)min_index(n, POINTS)};
    w.first = clamp_index(below + 1 - w.count / 2, 0, n - w.count);
    w.linear[below + 1 - w.first] = fmax(0, fmin(across, 1));
    w.linear[below - w.first] = 1 - w.linear[below + 1 - w.first];
    x += w.first;
    const double spacing = (x[w.count - 1] - x[0]) / (w.count - 1);
    for (int i = 0; i < w.count; i++) {
        w.smooth[i] = w.roughness[i] = 1;
        for (int other = 0, order = 1; other < w.count; other++) {
            if (other != i) {
                w.smooth[i] *= (position - x[other]) / (x[i] - x[other]);
                w.roughness[i] *= order++ * spacing / (x[i] - x[other]);
            }
        }
    }
    return w;
}

// A jump makes the highest difference at least as large as the range of the values. Values that are
// not negative stay so, without losing the order where they touch zero.
static double interpolate(const Table *table, const double *values, const Weights *weights,
                          int axis, Index cell) {
    if (axis < 0) {
        return values[box_number(table->box, cell)];
    }
    const Weights *w = &weights[axis];
    Range range = EMPTY_RANGE;
    double smooth = 0;
    double linear = 0;
    double weight = 0; // a solid cell has none
    double roughness = 0;
    for (int i = 0; i < w->count; i++) {
        cell.of[axis] = w->first + i;
        const double value = interpolate(table, values, weights, axis - 1, cell);
        range = range_with(range, value);
        smooth += w->smooth[i] * value;
        linear += isnan(value) ? 0 : w->linear[i] * value;
        weight += isnan(value) ? 0 : w->linear[i];
        roughness += w->roughness[i] * value;
    }
    if (!(fabs(roughness) < 0.25 * range_length(range))) {
        return range_length(range) == 0 ? range.low : linear / weight;
    }
    return smooth > 0 || range.low < 0 ? smooth : fmin(fabs(smooth), linear / weight);
}

double table_value(const Table *table, int field, const double position[MAX_AXES]) {
    Weights weights[MAX_AXES] = {{0}};
    for (int axis = 0; axis < table->axes; axis++) {
        weights[axis] =
            weights_at(table->coordinates[axis], table->box.count[axis], position[axis]);
    }
    return interpolate(table, table->values[field], weights, table->axes - 1, (Index){{0}});
}

bool table_check_covers(const Table *table, int axis, Range range, Error *error) {
    const double *x = table->coordinates[axis];
    const int64_t last = table->box.count[axis] - 1;
    return (last > 0 && x[0] - 1.001 * (x[1] - x[0]) <= range.low &&
            x[last] + 1.001 * (x[last] - x[last - 1]) >= range.high) ||
           BAD_INPUT(error, "%s runs from %g to %g, which does not cover the domain's %g to %g",
                     axis_name(axis), x[0], x[last], range.low, range.high);
}
