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

bool contour_figure_write(const ContourFigure *figure, PictureTarget target, Error *error) {
    const bool several = figure->map_count > 1;
    const double aspect =
        fmax(1 / MOST_ELONGATED,
             fmin(range_length(figure->x) / range_length(figure->y), MOST_ELONGATED));
    const int columns = (int)min_index(figure->map_count, aspect < 0.6 ? 4 : 2);
    const int rows = (int)divide_up(figure->map_count, columns);
    const double width = several ? fmin(330, 230 * aspect) : fmin(560, 360 * aspect);
    const double height = width / aspect;
    const double title_height = several ? 18 : 8;
    const double cell_width = LEFT_MARGIN + width + GAP;
    const double cell_height = title_height + height + AXES_BOTTOM_MARGIN;
    const double used = columns * cell_width + (figure->color ? BAR_ROOM : 0);
    const double left = fmax(0, NARROWEST_PAGE - used) / 2;
    const double bar_height = fmax(60, rows * cell_height - title_height - AXES_BOTTOM_MARGIN);

    Canvas canvas = canvas_open(target, used + 2 * left,
                                HEADING_HEIGHT + title_height + bar_height + AXES_BOTTOM_MARGIN);
    const Colormap map = colormap_create();
    canvas_heading(&canvas, &figure->heading);
    for (int m = 0; m < figure->map_count; m++) {
        const int row = m / columns;
        const Axes axes = {
            .box = {left + m % columns * cell_width + LEFT_MARGIN,
                    HEADING_HEIGHT + row * cell_height + title_height, width, height},
            .x = figure->x,
            .y = figure->y,
        };
        if (figure->color) {
            draw_colors(&canvas, &axes, &figure->maps[m], &map, figure->values);
        }
        draw_contours(&canvas, &axes, &figure->maps[m], figure->levels, figure->level_count);
        axes_draw(&canvas, &axes, "x", "y", axes_label_width(&canvas, &axes));
        canvas_fitted_text(&canvas, axes.box.left + width / 2, axes.box.top - 8, cell_width,
                           LABEL_FONT, figure->titles[m]);
    }
    if (figure->color) {
        draw_bar(
            &canvas, figure, &map,
            (Rect){left + columns * cell_width, HEADING_HEIGHT + title_height, 10, bar_height});
    }
    return canvas_close(&canvas, error);
}
