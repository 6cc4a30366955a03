// Draws values on a regular 2D lattice: as colour, and as contour lines.
#pragma once

#include "plot/axes.h"
#include "plot/colormap.h"

typedef struct {
    int count[2];                // at least 2 each
    double first[2], spacing[2]; // of the lattice
    double *values;              // x fastest
} Lattice;

// How values become colours.
typedef struct {
    Range range;
    bool logarithmic;
    bool schlieren; // greys, which darken fast and then ever more slowly
    bool blank;     // white
} Shading;

// Fills the axes' box, interpolating bilinearly. NaN is grey.
void draw_colors(const Canvas *canvas, const Axes *axes, const Lattice *lattice, Shading shading);

// The levels increase.
void draw_contours(const Canvas *canvas, const Axes *axes, const Lattice *lattice,
                   const double *levels, int level_count);
