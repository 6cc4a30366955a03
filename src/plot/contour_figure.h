// One or more 2D fields at true aspect, on common levels and one colour bar.
#pragma once

#include "plot/field_map.h"

enum { MOST_MAPS = 32 };

typedef struct {
    Lattice lattice;
    bool has_gaps; // NaNs

    Range x, y;
    const char *x_label, *y_label;
    char title[LABEL_SIZE];
} Map;

typedef struct {
    Heading heading;
    const char *quantity;
    Range values; // spans the colour bar
    const double *levels;
    int level_count;
    bool color;
    int map_count;
    Map maps[MOST_MAPS];
} ContourFigure;

bool contour_figure_write(const ContourFigure *figure, PictureTarget target, Error *error);
