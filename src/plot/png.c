#include "plot/png.h"

#include <png.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static void on_error(png_structp png, png_const_charp message) {
    error_set(png_get_error_ptr(png), STATUS_SYSTEM, "cannot encode the PNG: %s", message);
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message) {
    (void)png, (void)message;
}

static void write_bytes(png_structp png, png_bytep bytes, size_t length) {
    fwrite(bytes, 1, length, png_get_io_ptr(png));
}

static void write_rows(png_structp png, cairo_surface_t *image) {
    const uint32_t probe = 1;
    const bool little_endian = *(const unsigned char *)&probe == 1;
    png_set_filler(png, 0, little_endian ? PNG_FILLER_AFTER : PNG_FILLER_BEFORE);
    if (little_endian) {
        png_set_bgr(png);
    }
    const unsigned char *row = cairo_image_surface_get_data(image);
    for (int y = 0; y < cairo_image_surface_get_height(image); y++) {
        png_write_row(png, row);
        row += cairo_image_surface_get_stride(image);
    }
}

static bool encode(png_structp png, png_infop info, cairo_surface_t *image, double dots_per_inch,
                   char *text) {
    if (setjmp(png_jmpbuf(png))) {
        return false;
    }
    char key[] = "case";
    bool ascii = true;
    for (const char *c = text; *c; c++) {
        ascii = ascii && (unsigned char)*c < 0x80;
    }
    const png_text chunk = {
        .compression = ascii ? PNG_TEXT_COMPRESSION_NONE : PNG_ITXT_COMPRESSION_NONE,
        .key = key,
        .text = text,
    };
    const png_uint_32 per_metre = (png_uint_32)(dots_per_inch / 0.0254 + 0.5);
    png_set_IHDR(png, info, (png_uint_32)cairo_image_surface_get_width(image),
                 (png_uint_32)cairo_image_surface_get_height(image), 8, PNG_COLOR_TYPE_RGB,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_pHYs(png, info, per_metre, per_metre, PNG_RESOLUTION_METER);
    png_set_text(png, info, &chunk, 1);
    png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_NONE);
    png_set_compression_level(png, 2);
    png_write_info(png, info);
    write_rows(png, image);
    png_write_end(png, NULL);
    return true;
}

bool write_png(cairo_surface_t *image, double dots_per_inch, const char *case_json, FILE *stream,
               Error *error) {
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, error, on_error, on_warning);
    png_infop info = png ? png_create_info_struct(png) : NULL;
    char *text = strdup(case_json);
    bool ok = (info && text) || OUT_OF_MEMORY(error);
    if (ok) {
        cairo_surface_flush(image);
        png_set_write_fn(png, stream, write_bytes, NULL);
        ok = encode(png, info, image, dots_per_inch, text);
    }
    png_destroy_write_struct(&png, &info);
    free(text);
    return ok;
}
