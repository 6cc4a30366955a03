// Contour figures of 2D solutions.
#pragma once

#include "output/figure.h"
#include "solution/solution.h"

typedef struct {
    Solution solution;
    const char *title;
} MapSource;

// A panel for each of at most MOST_MAPS solutions, drawn as the first one's case asks.
bool save_maps(Destination *destination, const char *tag, const MapSource *sources, int count,
               Heading heading, Error *error);
