#include "plot/contour_figure.h"

#include <string.h>

#define LEFT_MARGIN 48.0
#define GAP 14.0
#define BAR_ROOM 66.0
#define NARROWEST_PAGE 400.0
#define NARROWEST_MAP 100.0
#define MOST_ELONGATED 40.0 // a thinner strip is widened to this, or nothing would show

static void draw_bar(const Canvas *canvas, const ContourFigure *figure, Rect box) {
    enum { STEPS = 256 };
    const Range range = figure->shading.range;
    const bool logarithmic = figure->shading.logarithmic;
    double values[2 * STEPS];
    for (int i = 0; i < 2 * STEPS; i++) {
        const int step = i / 2;
        const double along = step / (STEPS - 1.0);
        values[i] = logarithmic ? range.low * pow(range.high / range.low, along)
                                : range.low + along * range_length(range);
    }
    draw_colors(canvas, &(Axes){.box = box, .x = {0, 1}, .y = {0, STEPS - 1}},
                &(Lattice){{2, STEPS}, {0, 0}, {1, 1}, values}, figure->shading);
    axes_draw_bar(canvas, &(Axes){.box = box, .x = {0, 1}, .y = range, .log_y = logarithmic},
                  figure->quantity);
}

typedef struct {
    Rect boxes[MOST_MAPS];
    double width, top, bottom;
} Layout;

// Adds rows for maps [first, end), on one scale. With `room` above 0 they are no wider than that.
static void lay_out_group(const ContourFigure *figure, int first, int end, double room,
                          Layout *layout) {
    const Map *maps = figure->maps;
    const bool several = end - first > 1;
    double widest = 0;
    double tallest = 0;
    bool alike = true;
    for (int m = first; m < end; m++) {
        widest = fmax(widest, range_length(maps[m].x));
        tallest = fmax(tallest, range_length(maps[m].y));
        alike = alike && strcmp(maps[m].x_label, maps[first].x_label) == 0 &&
                strcmp(maps[m].y_label, maps[first].y_label) == 0;
    }
    int64_t columns = min_index(end - first, widest < 0.6 * tallest ? 4 : alike ? 2 : 3);
    columns = room > 0
                  ? clamp_index((int64_t)(room / (LEFT_MARGIN + NARROWEST_MAP + GAP)), 1, columns)
                  : columns;
    const double width = room > 0   ? room / (double)columns - LEFT_MARGIN - GAP
                         : !several ? 560
                         : alike    ? 330
                                    : 190;
    const double scale =
        fmin(width / widest, fmax(room, figure->map_count > 1 ? 230 : 360) / tallest);
    const double thinnest = scale * fmax(widest, tallest) / MOST_ELONGATED;
    double left = 0;
    double top = 0;
    for (int m = first; m < end; m++) {
        if ((m - first) % columns == 0) {
            left = 0;
            top = m == 0 ? layout->top : layout->bottom + AXES_BOTTOM_MARGIN + 18;
        }
        const Rect box = layout->boxes[m] =
            (Rect){left + LEFT_MARGIN, top, fmax(thinnest, scale * range_length(maps[m].x)),
                   fmax(thinnest, scale * range_length(maps[m].y))};
        left = box.left + box.width + GAP;
        layout->width = fmax(layout->width, left);
        layout->bottom = fmax(layout->bottom, top + box.height);
    }
}

static Layout lay_out(const ContourFigure *figure, double room) {
    Layout layout = {.top = heading_height(&figure->heading) + (*figure->maps->title ? 18 : 8)};
    for (int first = 0, end = 0; first < figure->map_count; first = end) {
        while (end < figure->map_count && figure->maps[end].zoom == figure->maps[first].zoom) {
            end++;
        }
        lay_out_group(figure, first, end, room, &layout);
    }
    return layout;
}

static void draw_map(const Canvas *canvas, const ContourFigure *figure, int index, Rect box) {
    const Map *map = &figure->maps[index];
    const Axes axes = {.box = box, .x = map->x, .y = map->y};
    int views = 0;
    while (views < figure->map_count && figure->maps[views].zoom == 0) {
        views++;
    }
    if (!figure->shading.blank || map->has_gaps) {
        draw_colors(canvas, &axes, &map->lattice, figure->shading);
    }
    draw_contours(canvas, &axes, &map->lattice, figure->levels, figure->level_count);
    for (int m = index + views; map->zoom == 0 && m < figure->map_count; m += views) {
        axes_outline_zoom(canvas, &axes, &(Axes){.x = figure->maps[m].x, .y = figure->maps[m].y},
                          figure->maps[m].zoom - 1, PEN_EXACT);
    }
    axes_draw(canvas, &axes, map->x_label, map->y_label, axes_label_width(canvas, &axes));
    canvas_fitted_text(canvas, box.left + box.width / 2, box.top - 8, LEFT_MARGIN + box.width + GAP,
                       LABEL_FONT, map->title);
}

bool contour_figure_write(const ContourFigure *figure, PictureTarget target, Error *error) {
    const double bar_room = figure->shading.blank ? 0 : BAR_ROOM;
    Layout layout = lay_out(figure, 0);
    const double width = page_room(target, fmax(layout.width + bar_room, NARROWEST_PAGE));
    layout = target.width > 0 ? lay_out(figure, width - bar_room) : layout;
    const double left = (width - layout.width - bar_room) / 2;
    const double bar_height = fmax(figure->shading.blank ? 0 : 60, layout.bottom - layout.top);

    Canvas canvas = canvas_open(target, width, layout.top + bar_height + AXES_BOTTOM_MARGIN);
    canvas_heading(&canvas, &figure->heading);
    for (int m = 0; m < figure->map_count; m++) {
        layout.boxes[m].left += left;
        draw_map(&canvas, figure, m, layout.boxes[m]);
    }
    if (!figure->shading.blank) {
        draw_bar(&canvas, figure, (Rect){left + layout.width, layout.top, 10, bar_height});
    }
    return canvas_close(&canvas, error);
}
