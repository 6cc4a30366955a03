#include "plot/contour_figure.h"

#include <math.h>

#define LEFT_MARGIN 54.0
#define GAP 14.0
#define BAR_ROOM 72.0
#define NARROWEST_PAGE 400.0
#define MOST_ELONGATED 40.0 // a thinner strip is widened to this, or nothing would show

static void draw_bar(const Canvas *canvas, const ContourFigure *figure, const Colormap *map,
                     Rect box) {
    const Range range = figure->values;
    double ends[] = {range.low, range.low, range.high, range.high};
    const Lattice ramp = {{2, 2}, {0, range.low}, {1, range_length(range)}, ends};
    const Axes axes = {.box = box, .x = {0, 1}, .y = range};
    draw_colors(canvas, &axes, &ramp, map, range);
    axes_draw_bar(canvas, &axes, figure->quantity);
}

// All maps have one scale.
typedef struct {
    int columns;
    Rect boxes[MOST_MAPS];
    double width, top, bottom;
} Layout;

static Layout lay_out(const ContourFigure *figure) {
    const bool several = figure->map_count > 1;
    double widest = 0;
    double tallest = 0;
    bool alike = true;
    for (int m = 0; m < figure->map_count; m++) {
        widest = fmax(widest, range_length(figure->maps[m].x));
        tallest = fmax(tallest, range_length(figure->maps[m].y));
        alike = alike && figure->maps[m].x_label == figure->maps->x_label &&
                figure->maps[m].y_label == figure->maps->y_label;
    }
    const double scale = fmin((!several ? 560
                               : alike  ? 330
                                        : 190) /
                                  widest,
                              (several ? 230 : 360) / tallest);
    const double thinnest = scale * fmax(widest, tallest) / MOST_ELONGATED;
    const double title_height = several ? 18 : 8;
    Layout layout = {.columns = (int)min_index(figure->map_count, widest < 0.6 * tallest ? 4
                                                                  : alike                ? 2
                                                                                         : 3),
                     .top = HEADING_HEIGHT + title_height};
    double left = 0;
    double top = layout.top;
    for (int m = 0; m < figure->map_count; m++) {
        if (m > 0 && m % layout.columns == 0) {
            left = 0;
            top = layout.bottom + AXES_BOTTOM_MARGIN + title_height;
        }
        const Rect box = layout.boxes[m] =
            (Rect){left + LEFT_MARGIN, top, fmax(thinnest, scale * range_length(figure->maps[m].x)),
                   fmax(thinnest, scale * range_length(figure->maps[m].y))};
        left = box.left + box.width + GAP;
        layout.width = fmax(layout.width, left);
        layout.bottom = fmax(layout.bottom, top + box.height);
    }
    return layout;
}

bool contour_figure_write(const ContourFigure *figure, PictureTarget target, Error *error) {
    const Layout layout = lay_out(figure);
    const double used = layout.width + (figure->color ? BAR_ROOM : 0);
    const double left = fmax(0, NARROWEST_PAGE - used) / 2;
    const double bar_height = fmax(60, layout.bottom - layout.top);

    Canvas canvas =
        canvas_open(target, used + 2 * left, layout.top + bar_height + AXES_BOTTOM_MARGIN);
    const Colormap colors = colormap_create();
    canvas_heading(&canvas, &figure->heading);
    for (int m = 0; m < figure->map_count; m++) {
        const Map *map = &figure->maps[m];
        Axes axes = {.box = layout.boxes[m], .x = map->x, .y = map->y};
        axes.box.left += left;
        if (figure->color || map->has_gaps) {
            draw_colors(&canvas, &axes, &map->lattice, figure->color ? &colors : NULL,
                        figure->values);
        }
        draw_contours(&canvas, &axes, &map->lattice, figure->levels, figure->level_count);
        axes_draw(&canvas, &axes, map->x_label, map->y_label, axes_label_width(&canvas, &axes));
        canvas_fitted_text(&canvas, axes.box.left + axes.box.width / 2, axes.box.top - 8,
                           LEFT_MARGIN + axes.box.width + GAP, LABEL_FONT, map->title);
    }
    if (figure->color) {
        draw_bar(&canvas, figure, &colors, (Rect){left + layout.width, layout.top, 10, bar_height});
    }
    return canvas_close(&canvas, error);
}
