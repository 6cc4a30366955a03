// A helix in Ottosson's Oklab space (2020). Lightness and hue advance at constant rates and the
// chroma is constant, so equal steps in the data look equal, in greyscale too. It starts light
// enough for black contour lines to show.
#include "plot/colormap.h"

#include "base/common.h"

#include <math.h>

static uint32_t srgb_byte(double linear) {
    const double encoded =
        linear <= 0.0031308 ? 12.92 * linear : 1.055 * pow(linear, 1 / 2.4) - 0.055;
    return (uint32_t)lround(255 * fmax(0, fmin(encoded, 1)));
}

static uint32_t from_oklab(double lightness, double a, double b) {
    const double l = pow(lightness + 0.3963377774 * a + 0.2158037573 * b, 3);
    const double m = pow(lightness - 0.1055613458 * a - 0.0638541728 * b, 3);
    const double s = pow(lightness - 0.0894841775 * a - 1.2914855480 * b, 3);
    return srgb_byte(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s) << 16 |
           srgb_byte(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s) << 8 |
           srgb_byte(-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s);
}

Colormap colormap_create(void) {
    const double chroma = 0.115;
    Colormap map;
    for (int i = 0; i < COLORMAP_SIZE; i++) {
        const double along = (double)i / (COLORMAP_SIZE - 1);
        const double hue = (295 - 190 * along) * PI / 180;
        map.rgb[i] = from_oklab(0.45 + 0.51 * along, chroma * cos(hue), chroma * sin(hue));
    }
    return map;
}

uint32_t colormap_at(const Colormap *map, double fraction) {
    return map->rgb[(int)(fmax(0, fmin(fraction, 1)) * (COLORMAP_SIZE - 1) + 0.5)];
}

// Okabe and Ito's colours, which people with any colour vision tell apart, less their yellow.
uint32_t pen_color(int number) {
    static const uint32_t colors[] = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7,
                                      0xE69F00, 0x56B4E9, 0x555555};
    return colors[number % COUNT_OF(colors)];
}
