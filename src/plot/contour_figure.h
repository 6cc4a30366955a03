// One or more 2D fields at true aspect, on common levels and one colour bar.
#pragma once

#include "plot/field_map.h"

enum { MOST_MAPS = 32 };

typedef struct {
    Heading heading;
    const char *quantity;
    Range x, y;
    Range values; // spans the colour bar
    const double *levels;
    int level_count;
    bool color;
    int map_count;
    Lattice maps[MOST_MAPS];
    char titles[MOST_MAPS][LABEL_SIZE];
} ContourFigure;

bool contour_figure_write(const ContourFigure *figure, PictureTarget target, Error *error);
