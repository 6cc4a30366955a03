// Draws values on a regular 2D lattice: as colour, and as contour lines.
#pragma once

#include "plot/axes.h"
#include "plot/colormap.h"

typedef struct {
    int count[2];                // at least 2 each
    double first[2], spacing[2]; // of the lattice
    double *values;              // x fastest
} Lattice;

// Fills the axes' box, interpolating bilinearly. `range` spans the colour map. NaN is
// grey, and without a map the rest is white.
void draw_colors(const Canvas *canvas, const Axes *axes, const Lattice *lattice,
                 const Colormap *map, Range range);

// The levels increase.
void draw_contours(const Canvas *canvas, const Axes *axes, const Lattice *lattice,
                   const double *levels, int level_count);
