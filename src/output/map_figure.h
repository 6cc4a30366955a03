// Contour figures of 2D solutions, and of planes through 3D ones.
#pragma once

#include "output/figure.h"
#include "solution/cursor.h"

typedef struct {
    Solution solution;
    Slice plane;
    char title[LABEL_SIZE];
} MapSource;

// For a title: "z=3.1416".
ShortText plane_text(Slice plane);

// Through the middle of the domain, across an axis.
Slice middle_plane(const Case *c, int axis);

// A panel for each of at most MOST_MAPS sources, drawn as the first one's case asks.
bool save_maps(Destination *destination, const char *tag, const MapSource *sources, int count,
               Heading heading, Error *error);
