#include "plot/gif.h"

#include "base/common.h"
#include "plot/colormap.h"

#include <gif_lib.h>
#include <stdlib.h>

enum { PALETTE_SIZE = 256, SHADES = 64, HUNDREDTHS_A_FRAME = 8 };

struct Gif {
    GifFileType *file;
    GifColorType palette[PALETTE_SIZE];
    int colors;
    GifPixelType *row;
    uint16_t nearest[SHADES][SHADES][SHADES]; // 1 + its index, once it is known
};

static void add_color(Gif *gif, uint32_t rgb, double share, double grey) {
    GifByteType bytes[3];
    for (int i = 0; i < 3; i++) {
        bytes[i] = (GifByteType)lround(share * (rgb >> (16 - 8 * i) & 0xFF) + (1 - share) * grey);
    }
    gif->palette[gif->colors++] = (GifColorType){bytes[0], bytes[1], bytes[2]};
}

// What our figures are made of: greys, the colour map by itself and under a line, and the pens.
static void fill_palette(Gif *gif) {
    const Colormap map = colormap_create();
    for (int i = 0; i < SHADES; i++) {
        add_color(gif, 0, 0, 255 - 255.0 * i / (SHADES - 1));
    }
    for (int i = 0; i < 128 + 36; i++) {
        add_color(gif, colormap_at(&map, i < 128 ? i / 127.0 : (i - 128) / 35.0), i < 128 ? 1 : 0.6,
                  0);
    }
    for (int i = 0; gif->colors < PALETTE_SIZE; i++) {
        add_color(gif, pen_color(i / 4), 1 - i % 4 / 4.0, 255);
    }
}

static GifPixelType nearest_color(Gif *gif, uint32_t rgb) {
    const int wanted[] = {(uint8_t)(rgb >> 16), (uint8_t)(rgb >> 8), (uint8_t)rgb};
    uint16_t *known = &gif->nearest[wanted[0] / 4][wanted[1] / 4][wanted[2] / 4];
    for (int i = *known ? PALETTE_SIZE : 0, least = INT32_MAX; i < PALETTE_SIZE; i++) {
        const GifColorType color = gif->palette[i];
        const int gaps[] = {color.Red - wanted[0], color.Green - wanted[1], color.Blue - wanted[2]};
        const int distance = gaps[0] * gaps[0] + gaps[1] * gaps[1] + gaps[2] * gaps[2];
        if (distance < least) {
            least = distance;
            *known = (uint16_t)(1 + i);
        }
    }
    return (GifPixelType)(*known - 1);
}

static int write_bytes(GifFileType *file, const GifByteType *bytes, int count) {
    fwrite(bytes, 1, (size_t)count, file->UserData);
    return count;
}

Gif *gif_begin(FILE *stream) {
    Gif *gif = calloc(1, sizeof *gif);
    int cause = 0;
    GifFileType *file = gif ? EGifOpen(stream, write_bytes, &cause) : NULL;
    if (!file) {
        free(gif);
        return NULL;
    }
    gif->file = file;
    EGifSetGifVersion(file, true);
    fill_palette(gif);
    return gif;
}

static bool put_header(Gif *gif, int width, int height) {
    const ColorMapObject colors = {
        .ColorCount = PALETTE_SIZE, .BitsPerPixel = 8, .Colors = gif->palette};
    static const GifByteType for_ever[] = {1, 0, 0};
    gif->row = malloc((size_t)width);
    return gif->row && EGifPutScreenDesc(gif->file, width, height, 8, 0, &colors) &&
           EGifPutExtensionLeader(gif->file, APPLICATION_EXT_FUNC_CODE) &&
           EGifPutExtensionBlock(gif->file, 11, "NETSCAPE2.0") &&
           EGifPutExtensionBlock(gif->file, sizeof for_ever, for_ever) &&
           EGifPutExtensionTrailer(gif->file);
}

bool gif_add(Gif *gif, cairo_surface_t *image, Error *error) {
    const int width = cairo_image_surface_get_width(image);
    const int height = cairo_image_surface_get_height(image);
    GifFileType *file = gif->file;
    static const GifByteType control[] = {0, HUNDREDTHS_A_FRAME, 0, 0};
    cairo_surface_flush(image);
    bool ok = (gif->row || put_header(gif, width, height)) &&
              EGifPutExtension(file, GRAPHICS_EXT_FUNC_CODE, sizeof control, control) &&
              EGifPutImageDesc(file, 0, 0, file->SWidth, file->SHeight, false, NULL);
    for (int y = 0; ok && y < file->SHeight; y++) {
        const void *pixels = cairo_image_surface_get_data(image) +
                             min_index(y, height - 1) * cairo_image_surface_get_stride(image);
        for (int x = 0; x < file->SWidth; x++) {
            gif->row[x] =
                x < width && y < height ? nearest_color(gif, ((const uint32_t *)pixels)[x]) : 0;
        }
        ok = EGifPutLine(file, gif->row, file->SWidth);
    }
    return ok || FAIL(error, STATUS_SYSTEM, "cannot encode the GIF");
}

void gif_end(Gif *gif) {
    int cause = 0;
    if (gif) {
        EGifCloseFile(gif->file, &cause);
        free(gif->row);
        free(gif);
    }
}
