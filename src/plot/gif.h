// An animation that loops, with giflib.
#pragma once

#include "base/error.h"

#include <cairo.h>
#include <stdio.h>

typedef struct Gif Gif;

// NULL if memory runs out. Write errors stay in the stream.
Gif *gif_begin(FILE *stream);
// Adds an RGB24 image. All are cut or padded to the size of the first.
bool gif_add(Gif *gif, cairo_surface_t *image, Error *error);
void gif_end(Gif *gif);
