// A perceptually uniform colour map, from violet through teal to pale yellow.
#pragma once

#include <stdint.h>

enum { COLORMAP_SIZE = 256 };

typedef struct {
    uint32_t rgb[COLORMAP_SIZE];
} Colormap;

Colormap colormap_create(void);

// `fraction` is clamped to [0, 1].
uint32_t colormap_at(const Colormap *map, double fraction);

uint32_t pen_color(int number);
