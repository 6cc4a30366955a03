#include "output/profile_figure.h"

#include "solution/cursor.h"

#include <math.h>
#include <stdlib.h>

enum { EXACT_SAMPLES = 2400, MOST_DOTS = 420 };

Label exact_label(const Exact *exact) {
    Label label;
    snprintf(label.text, sizeof label.text, "%s%s%s", exact_word(exact),
             exact->c->reference ? ": " : "", exact->c->reference ? exact->c->reference->name : "");
    return label;
}

Window profile_window(const Case *c, Slice slice) {
    return c->problem.grid.axes == 1 ? c->output.window
                                     : (Window){{c->output.window.range[1 - slice.axis]}};
}

Panel *add_profile_panel(LineFigure *figure, const Case *c, Slice slice, int field, Window window) {
    const int along = 1 - slice.axis;
    Panel *panel = &figure->panels[figure->panel_count++];
    panel->x_label = axis_name(along);
    panel->y_label = field_label(c, field);
    panel->x = range_length(window.range[0]) > 0 ? window.range[0] : c->problem.grid.extent[along];
    panel->y = window.range[1];
    return panel;
}

void add_exact_curve(Panel *panel, const Exact *exact, Slice slice, int field) {
    if (!exact->known[field]) {
        return;
    }
    const Range extent = exact->c->problem.grid.extent[1 - slice.axis];
    const Range shown = {fmax(panel->x.low, extent.low), fmin(panel->x.high, extent.high)};
    Curve *curve = panel_add_curve(panel, (Pen){.kind = PEN_EXACT});
    for (int i = 0; i < EXACT_SAMPLES && range_length(shown) > 0; i++) {
        double position[MAX_AXES] = {0};
        double primitive[MAX_FIELDS];
        position[slice.axis] = slice.position;
        position[1 - slice.axis] = shown.low + range_length(shown) * (i + 0.5) / EXACT_SAMPLES;
        exact_sample(exact, position, primitive);
        series_add(&curve->series, position[1 - slice.axis], primitive[field]);
    }
}

static double points_in(const Panel *panel, const Grid *grid, int axis) {
    return fmin(range_length(panel->x) / grid_spacing(grid, axis), (double)grid->n[axis]);
}

// Includes one point beyond each end, so that the line reaches the frame.
static bool is_shown(const Panel *panel, const Grid *grid, int axis, double x) {
    return x >= panel->x.low - grid_spacing(grid, axis) &&
           x <= panel->x.high + grid_spacing(grid, axis);
}

void add_solution_curve(Panel *panel, Pen pen, Solution solution, Slice slice, int field) {
    const Grid *grid = &solution.c->problem.grid;
    const int along = 1 - slice.axis;
    Curve *curve = panel_add_curve(panel, pen);
    curve->series.bucket = series_bucket(points_in(panel, grid, along));
    Cursor cursor;
    for (cursor_over(&cursor, solution, &slice); cursor_next(&cursor);) {
        if (is_shown(panel, grid, along, cursor.position[along])) {
            series_add(&curve->series, cursor.position[along], cursor.primitive[field]);
        }
    }
}

// One of the reported values of every split flux at every face, with a marker for each wave. Faces
// where the switch or the guard acted have their own. Fluxes that are flat to round-off would only
// add noise, and are left out.
static void add_report_panel(LineFigure *figure, Solution solution, int value) {
    const Case *c = solution.c;
    const Grid *grid = &c->problem.grid;
    const int fields = c->problem.equation->fields;
    const bool switched = c->method.faces.scheme->uses & USES_ETA;
    Panel *panel =
        add_profile_panel(figure, c, WHOLE_LINE, 0, (Window){{c->output.window.range[0]}});
    panel->y_label =
        switched ? "shape parameter \u03B7" : rbf_report_names(c->method.faces.scheme)[value];
    for (int i = 0; i < fields + 2 * switched; i++) {
        const Pen pen = {PEN_POINTS, 1 + i};
        char label[32];
        snprintf(label, sizeof label, "%s %d", c->method.characteristic ? "wave" : "component",
                 i + 1);
        panel_add_curve(panel, pen)->series.bucket = series_bucket(points_in(panel, grid, 0));
        if (value == 0) {
            legend_add(figure, pen,
                       i == fields  ? "switch acted"
                       : i > fields ? "guard acted"
                       : fields > 1 ? label
                                    : "at the faces");
        }
    }
    RbfReports reports;
    for (int64_t i = 0; i < grid->n[0]; i++) {
        const double x = grid_point(grid, 0, i) + grid_spacing(grid, 0) / 2;
        const int face = solver_inspect_point(solution.solver, i, &reports);
        for (int m = 0; is_shown(panel, grid, 0, x) && m < fields * WIND_COUNT; m++) {
            const RbfReport report = reports.at[m / WIND_COUNT][m % WIND_COUNT][face];
            const int curve = switched && report.value[1] > 0   ? fields
                              : switched && report.value[2] > 0 ? fields + 1
                                                                : m / WIND_COUNT;
            if (!report.flat) {
                series_add(&panel->curves[curve].series, x, report.value[value]);
            }
        }
    }
}

bool save_profiles(Destination *destination, const char *tag, Solution solution, const Exact *exact,
                   Slice slice, const char *details, Error *error) {
    const Case *c = solution.c;
    LineFigure *figure = calloc(1, sizeof *figure);
    if (!figure) {
        return OUT_OF_MEMORY(error);
    }
    figure->heading = figure_heading(c, details, solver_progress(solution.solver)->t);
    if (c->problem.grid.axes == 2) {
        heading_add(&figure->heading, "along %s", slice_text(slice).text);
    }
    Pen pen = {.kind = PEN_LINE};
    bool any_exact = false;
    for (int f = 0; f < c->problem.equation->fields; f++) {
        if (c->output.field >= 0 && c->output.field != f) {
            continue;
        }
        Window window = profile_window(c, slice);
        window.range[1] = f == chosen_field(c) ? window.range[1] : (Range){0, 0};
        Panel *panel = add_profile_panel(figure, c, slice, f, window);
        if (exact->kind != EXACT_NONE &&
            points_in(panel, &c->problem.grid, 1 - slice.axis) <= MOST_DOTS) {
            pen.kind = PEN_POINTS;
        }
        add_solution_curve(panel, pen, solution, slice, f);
        add_exact_curve(panel, exact, slice, f);
        any_exact = any_exact || exact->known[f];
    }
    legend_add(figure, pen, c->method.faces.scheme->name);
    if (any_exact) {
        legend_add(figure, (Pen){.kind = PEN_EXACT}, exact_label(exact).text);
    }
    for (int value = 0;
         c->output.diagnostics && value < (c->method.faces.scheme->uses & USES_FIT ? 2 : 1);
         value++) {
        add_report_panel(figure, solution, value);
    }
    figure->columns = 1;
    figure->panel_width = 460;
    figure->panel_height = figure->panel_count == 1 ? 250 : 150;
    figure_save(destination, tag, c, (Figure){.lines = figure});
    line_figure_free(figure);
    return true;
}
