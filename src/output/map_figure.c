#include "output/map_figure.h"

#include "solution/cursor.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_SAMPLES = 2048 }; // along an axis: more than the picture has pixels

static Range shown_range(const Case *c, int axis) {
    const Range window = c->output.window.range[axis];
    const Range extent = c->problem.grid.extent[axis];
    return range_length(window) > 0
               ? (Range){fmax(window.low, extent.low), fmin(window.high, extent.high)}
               : extent;
}

// Takes every cell in view, or on a huge grid every few.
static bool sample_lattice(Solution solution, const Range shown[MAX_AXES], int field,
                           Lattice *lattice, Range *values) {
    const Grid *grid = &solution.c->problem.grid;
    int64_t first[MAX_AXES];
    int64_t stride[MAX_AXES];
    for (int axis = 0; axis < MAX_AXES; axis++) {
        const double n = (double)grid->n[axis];
        first[axis] = (int64_t)fmax(0, fmin(grid_index(grid, axis, shown[axis].low), n - 2));
        const int64_t last = (int64_t)fmax(
            (double)first[axis] + 1, fmin(ceil(grid_index(grid, axis, shown[axis].high)), n - 1));
        stride[axis] = divide_up(last - first[axis] + 1, MOST_SAMPLES);
        lattice->count[axis] = (int)((last - first[axis]) / stride[axis] + 1);
        lattice->first[axis] = grid_point(grid, axis, first[axis]);
        lattice->spacing[axis] = (double)stride[axis] * grid_spacing(grid, axis);
    }
    double *next = calloc((size_t)lattice->count[0] * (size_t)lattice->count[1], sizeof *next);
    lattice->values = next;
    for (int row = 0; next && row < lattice->count[1]; row++) {
        const Box box = {{first[0], first[1] + row * stride[1]},
                         {(lattice->count[0] - 1) * stride[0] + 1, 1}};
        Cursor cursor;
        for (cursor_over_box(&cursor, solution, box); cursor_next(&cursor);) {
            if ((cursor.index.of[0] - first[0]) % stride[0] == 0) {
                const double value = *next++ = cursor.primitive[field];
                *values = (Range){fmin(values->low, value), fmax(values->high, value)};
            }
        }
    }
    return next != NULL;
}

// Half a step inside the extremes, where plateaus would fill the picture with round-off.
static void spread_levels(Range values, int count, double *levels) {
    for (int i = 0; i < count; i++) {
        levels[i] = values.low + range_length(values) * (i + 0.5) / count;
    }
}

bool save_maps(Destination *destination, const char *tag, const MapSource *sources, int count,
               Heading heading, Error *error) {
    const Case *c = sources[0].solution.c;
    const Range shown[MAX_AXES] = {shown_range(c, 0), shown_range(c, 1)};
    ContourFigure figure = {
        .heading = heading,
        .quantity = field_label(c, chosen_field(c)),
        .x = shown[0],
        .y = shown[1],
        .levels = c->output.levels,
        .level_count = c->output.level_count,
        .color = c->output.color,
        .map_count = count,
    };
    Range values = {HUGE_VAL, -HUGE_VAL};
    bool ok = true;
    for (int m = 0; ok && m < count; m++) {
        snprintf(figure.titles[m], LABEL_SIZE, "%s", sources[m].title);
        ok =
            sample_lattice(sources[m].solution, shown, chosen_field(c), &figure.maps[m], &values) ||
            OUT_OF_MEMORY(error);
    }
    figure.values = visible_range(values);
    double levels[LEVEL_LIMIT] = {0};
    if (!c->output.levels_given) {
        figure.level_count =
            figure.values.low == values.low ? figure.level_count : 0; // none if flat
        spread_levels(values, figure.level_count, levels);
        figure.levels = levels;
    }
    if (!figure.color && figure.level_count > 0) {
        heading_add(&figure.heading, "%d contours of %s from %.4g to %.4g", figure.level_count,
                    figure.quantity, figure.levels[0], figure.levels[figure.level_count - 1]);
    }
    if (ok) {
        figure_save(destination, tag, c, (Figure){.contours = &figure});
    }
    for (int m = 0; m < count; m++) {
        free(figure.maps[m].values);
    }
    return ok;
}
