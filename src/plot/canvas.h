// A page to draw on, in points, that ends up as PNG, SVG or PDF.
#pragma once

#include "base/error.h"
#include "plot/gif.h"

#include <cairo.h>
#include <stdio.h>

typedef enum { PICTURE_PNG, PICTURE_SVG, PICTURE_PDF, PICTURE_FRAME } PictureFormat;

typedef struct {
    PictureFormat format;
    FILE *stream;
    const char *case_json; // kept in a PNG's text chunk
    double width;          // in points; 0 leaves it to the figure
    Gif *animation;        // that a frame joins
} PictureTarget;

// The width to lay a figure out for. The page is then scaled a little, so that text stays readable.
double page_room(PictureTarget target, double natural_width);

typedef struct {
    cairo_t *cr;
    PictureTarget target;
    double width, height;
    double pixels_per_point; // for images
} Canvas;

typedef struct {
    double left, top, width, height;
} Rect;

// Text is placed by its middle height and by this fraction of its width.
#define ALIGN_LEFT 0.0
#define ALIGN_CENTRE 0.5
#define ALIGN_RIGHT 1.0

#define TICK_FONT 8.5
#define LABEL_FONT 9.5

enum { LABEL_SIZE = 256 };

// Three lines above a figure. An empty one takes no room.
typedef struct {
    char title[LABEL_SIZE], subtitle[LABEL_SIZE], note[LABEL_SIZE];
} Heading;

double heading_height(const Heading *heading);

// Errors stick in cairo; canvas_close() reports them. Write errors stay in the stream.
Canvas canvas_open(PictureTarget target, double width, double height);
bool canvas_close(Canvas *canvas, Error *error);

double canvas_text_width(const Canvas *canvas, double size, const char *text);
void canvas_text(const Canvas *canvas, double x, double y, double align, double size,
                 const char *text);
void canvas_upright_text(const Canvas *canvas, double x, double y, double size, const char *text);

// Centred on x. Shrinks a little, then cuts the end, to stay within the width.
void canvas_fitted_text(const Canvas *canvas, double x, double y, double width, double size,
                        const char *text);
void canvas_heading(const Canvas *canvas, const Heading *heading);

// Otherwise some are drawn as boxes.
bool font_has_letters(const char *text);
