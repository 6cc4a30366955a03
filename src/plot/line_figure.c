#include "plot/line_figure.h"

#include "plot/axes.h"

#include <math.h>
#include <stdlib.h>

#define LEGEND_ROW 13.0
#define LEGEND_SAMPLE 26.0
#define RIGHT_MARGIN 16.0

enum { MARKERS_ON_A_CURVE = 12, MOST_MARKED_POINTS = 45 };

Curve *panel_add_curve(Panel *panel, Pen pen) {
    Curve *curve = &panel->curves[panel->curve_count++];
    curve->pen = pen;
    return curve;
}

void legend_add(LineFigure *figure, Pen pen, const char *label) {
    LegendEntry *entry = &figure->legend[figure->legend_count++];
    entry->pen = pen;
    snprintf(entry->label, sizeof entry->label, "%s", label);
}

void line_figure_free(LineFigure *figure) {
    for (int p = 0; figure && p < figure->panel_count; p++) {
        for (int i = 0; i < figure->panels[p].curve_count; i++) {
            free(figure->panels[p].curves[i].series.samples);
        }
    }
    free(figure);
}

static Range padded(Range data, bool logarithmic, double below, double above) {
    if (logarithmic) {
        data = data.low <= data.high ? data : (Range){1, 10};
        const double ratio = fmax(data.high / data.low, 2);
        return (Range){data.low / pow(ratio, below), data.high * pow(ratio, above)};
    }
    data = visible_range(data);
    return (Range){data.low - below * range_length(data), data.high + above * range_length(data)};
}

static Axes fit_axes(const Panel *panel) {
    const bool x_given = range_length(panel->x) > 0;
    Range x = {HUGE_VAL, -HUGE_VAL};
    Range y = x;
    double room_for_notes = 0;
    for (int c = 0; c < panel->curve_count; c++) {
        const Series *series = &panel->curves[c].series;
        room_for_notes = *panel->curves[c].note ? 0.11 : room_for_notes;
        for (int i = 0; i < series->count; i++) {
            const Sample s = series->samples[i];
            if (!x_given || (s.x >= panel->x.low && s.x <= panel->x.high)) {
                x = (Range){fmin(x.low, s.x), fmax(x.high, s.x)};
                y = (Range){fmin(y.low, s.y), fmax(y.high, s.y)};
            }
        }
    }
    return (Axes){
        .x = x_given ? panel->x : padded(x, panel->logarithmic, 0.05, 0.05 + room_for_notes),
        .y = range_length(panel->y) > 0 ? panel->y : padded(y, panel->logarithmic, 0.07, 0.07),
        .logarithmic = panel->logarithmic,
    };
}

static void draw_curve(const Canvas *canvas, const Axes *axes, const Curve *curve) {
    const Sample *samples = curve->series.samples;
    const int count = curve->series.count;
    for (int i = 0; i < count; i++) {
        cairo_line_to(canvas->cr, axes_x(axes, samples[i].x), axes_y(axes, samples[i].y));
    }
    pen_stroke(canvas, curve->pen);
    if (pen_has_markers(curve->pen)) {
        // On a dense curve each pen marks a few points, and other ones than its neighbours.
        const bool all = curve->pen.kind == PEN_POINTS || count <= MOST_MARKED_POINTS;
        const int stride = all ? 1 : count / MARKERS_ON_A_CURVE;
        for (int i = (int)(stride * fmod(0.1 + 0.27 * curve->pen.number, 1)); i < count;
             i += stride) {
            pen_mark(canvas, curve->pen, axes_x(axes, samples[i].x), axes_y(axes, samples[i].y));
        }
    }
    if (count > 0 && *curve->note) {
        const Sample last = samples[count - 1];
        canvas_text(canvas, axes_x(axes, last.x) + 3, axes_y(axes, last.y), ALIGN_LEFT, TICK_FONT,
                    curve->note);
    }
}

static void outline_zoom(const Canvas *canvas, const Axes *axes, const Axes *zoom, int index) {
    const double left = axes_x(axes, zoom->x.low);
    const double right = axes_x(axes, zoom->x.high);
    const double top = axes_y(axes, zoom->y.high);
    const double bottom = axes_y(axes, zoom->y.low);
    cairo_rectangle(canvas->cr, left, top, right - left, bottom - top);
    pen_stroke(canvas, (Pen){.kind = PEN_GUIDE});
    const char letter[] = {(char)('a' + index), '\0'};
    if (top - 11 > axes->box.top) {
        canvas_text(canvas, (left + right) / 2, top - 6, ALIGN_CENTRE, TICK_FONT, letter);
    } else if (bottom + 13 < axes->box.top + axes->box.height) {
        canvas_text(canvas, (left + right) / 2, bottom + 7, ALIGN_CENTRE, TICK_FONT, letter);
    } else {
        canvas_text(canvas, left - 2, axes->box.top + 6, ALIGN_RIGHT, TICK_FONT, letter);
    }
}

static void draw_panel(const Canvas *canvas, const Panel *panel, const Axes *axes,
                       double label_width) {
    axes_clip(canvas, axes);
    for (int i = 0; i < panel->curve_count; i++) {
        draw_curve(canvas, axes, &panel->curves[i]);
    }
    for (int i = 0; i < panel->zoom_count; i++) {
        outline_zoom(canvas, axes, axes + 1 + i, i);
    }
    cairo_restore(canvas->cr);
    axes_draw(canvas, axes, panel->x_label, panel->y_label, label_width);
    canvas_fitted_text(canvas, axes->box.left + axes->box.width / 2, axes->box.top - 8,
                       axes->box.width, LABEL_FONT, panel->title);
}

// The page's size must be known before there is a canvas to measure text on, so this estimates.
static double legend_entry_width(const LegendEntry *entry) {
    double letters = 0;
    for (const char *c = entry->label; *c; c++) {
        letters += (*c & 0xC0) != 0x80;
    }
    return LEGEND_SAMPLE + 14 + 0.6 * TICK_FONT * letters;
}

// Flows the entries into centred rows, and returns how many. Draws them if there is a canvas.
static int flow_legend(const LineFigure *figure, double width, const Canvas *canvas) {
    int rows = 0;
    for (int first = 0; first < figure->legend_count; rows++) {
        int end = first + 1;
        double used = legend_entry_width(&figure->legend[first]);
        while (end < figure->legend_count &&
               used + legend_entry_width(&figure->legend[end]) < width - 10) {
            used += legend_entry_width(&figure->legend[end++]);
        }
        const double y = HEADING_HEIGHT + (rows + 0.5) * LEGEND_ROW;
        double x = fmax(5, (width - used) / 2 + 5);
        for (; canvas && first < end; first++) {
            const LegendEntry *entry = &figure->legend[first];
            cairo_move_to(canvas->cr, x, y);
            cairo_line_to(canvas->cr, x + LEGEND_SAMPLE, y);
            pen_stroke(canvas, entry->pen);
            if (pen_has_markers(entry->pen)) {
                pen_mark(canvas, entry->pen, x + LEGEND_SAMPLE / 2, y);
            }
            canvas_text(canvas, x + LEGEND_SAMPLE + 4, y, ALIGN_LEFT, TICK_FONT, entry->label);
            x += legend_entry_width(entry);
        }
        first = end;
    }
    return rows;
}

bool line_figure_write(const LineFigure *figure, PictureTarget target, Error *error) {
    double title_height = 4;
    for (int p = 0; p < figure->panel_count; p++) {
        title_height = *figure->panels[p].title ? 18 : title_height;
        for (int i = 0; i < figure->panels[p].curve_count; i++) {
            if (figure->panels[p].curves[i].series.failed) {
                return OUT_OF_MEMORY(error);
            }
        }
    }
    const double width = figure->columns * figure->panel_width;
    const double top = HEADING_HEIGHT + LEGEND_ROW * flow_legend(figure, width, NULL) + 2;
    const double rows = (double)divide_up(figure->panel_count, figure->columns);
    Canvas canvas = canvas_open(target, width, top + rows * figure->panel_height);
    canvas_heading(&canvas, &figure->heading);
    flow_legend(figure, width, &canvas);

    Axes axes[MOST_PANELS];
    double label_width = 0;
    for (int p = 0; p < figure->panel_count; p++) {
        const int row = p / figure->columns;
        axes[p] = fit_axes(&figure->panels[p]);
        axes[p].box.top = top + row * figure->panel_height + title_height;
        axes[p].box.height = figure->panel_height - title_height - AXES_BOTTOM_MARGIN;
        label_width = fmax(label_width, axes_label_width(&canvas, &axes[p]));
    }
    const double left_margin = label_width + 26;
    for (int p = 0; p < figure->panel_count; p++) {
        axes[p].box.left = p % figure->columns * figure->panel_width + left_margin;
        axes[p].box.width = figure->panel_width - left_margin - RIGHT_MARGIN;
        draw_panel(&canvas, &figure->panels[p], &axes[p], label_width);
    }
    return canvas_close(&canvas, error);
}
