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
ShortText plane_text(Slice plane) {
    ShortText result;
    snprintf(result.text, sizeof result.text, "%s=%.5g", axis_name(plane.axis), plane.position);
    return result;
}

Slice middle_plane(const Case *c, int axis) {
    const Range extent = c->problem.grid.extent[axis];
    return (Slice){.axis = axis, .position = 0.5 * (extent.low + extent.high)};
}

// Takes every cell in view, or on a huge grid every few.
static bool sample_map(const MapSource *source, const Case *style, Map *map, Range *values) {
    const Grid *grid = &source->solution.c->problem.grid;
    const int axes[] = {source->plane.axis == 0, source->plane.axis == 2 ? 1 : 2};
    Lattice *lattice = &map->lattice;
    int64_t first[2];
    int64_t stride[2];
    *map = (Map){.x = shown_range(style, axes[0]),
                 .y = shown_range(style, axes[1]),
                 .x_label = axis_name(axes[0]),
                 .y_label = axis_name(axes[1])};
    memcpy(map->title, source->title, sizeof map->title);
    for (int i = 0; i < 2; i++) {
        const int axis = axes[i];
        const Range shown = shown_range(style, axis);
        const double n = (double)grid->n[axis];
        first[i] = (int64_t)fmax(0, fmin(grid_index(grid, axis, shown.low), n - 2));
        const int64_t last = (int64_t)fmax((double)first[i] + 1,
                                           fmin(ceil(grid_index(grid, axis, shown.high)), n - 1));
        stride[i] = divide_up(last - first[i] + 1, MOST_SAMPLES);
        lattice->count[i] = (int)((last - first[i]) / stride[i] + 1);
        lattice->first[i] = grid_point(grid, axis, first[i]);
        lattice->spacing[i] = (double)stride[i] * grid_spacing(grid, axis);
    }
    double *next = calloc((size_t)lattice->count[0] * (size_t)lattice->count[1], sizeof *next);
    lattice->values = next;
    for (int row = 0; next && row < lattice->count[1]; row++) {
        Cursor cursor;
        cursor_over(&cursor, source->solution, &source->plane);
        cursor_narrow(&cursor, axes[0], first[0], (lattice->count[0] - 1) * stride[0] + 1);
        cursor_narrow(&cursor, axes[1], first[1] + row * stride[1], 1);
        for (int64_t i = 0; cursor_next(&cursor); i++) {
            if (i % stride[0] == 0) {
                *next = cursor.primitive[chosen_field(style)];
                map->has_gaps = map->has_gaps || isnan(*next);
                *values = range_with(*values, *next++);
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

    ContourFigure figure = {
        .heading = heading,
        .quantity = field_label(c, chosen_field(c)),

        .levels = c->output.levels,
        .level_count = c->output.level_count,
        .color = c->output.color,
        .map_count = count,
    };
    Range values = {HUGE_VAL, -HUGE_VAL};
    bool ok = true;
    for (int m = 0; ok && m < count; m++) {
        ok = sample_map(&sources[m], c, &figure.maps[m], &values) || OUT_OF_MEMORY(error);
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
        free(figure.maps[m].lattice.values);
    }
    return ok;
}
