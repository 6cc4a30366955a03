// PNG encoding. cairo's own can add no text, and spends most of a small run on compression.
#pragma once

#include "base/error.h"

#include <cairo.h>
#include <stdio.h>

// Writes an RGB24 image surface, with the case in a text chunk named "case".
bool write_png(cairo_surface_t *image, double dots_per_inch, const char *case_json, FILE *stream,
               Error *error);
