#include "solver/tiling.h"

#include <stdlib.h>

enum { SHORTEST_BAND = 4 }; // each band costs almost one row more, to find its lowest fluxes

// Bands start tall and get shorter, so that threads finish together even on unequal cores.
static int64_t band_height(int64_t rows_left, int64_t columns, int64_t threads) {
    const int64_t height =
        max_index(SHORTEST_BAND, min_index(rows_left / 2, rows_left * columns / (2 * threads)));
    return min_index(TILE_WIDTH,
                     threads == 1 || rows_left < height + SHORTEST_BAND ? rows_left : height);
}

bool tiling_create(Tiling *tiling, const int64_t size[MAX_AXES], int64_t threads) {
    const int64_t even_width = divide_up(size[0], divide_up(size[0], TILE_WIDTH));
    const int64_t width = divide_up(even_width, CHUNK) * CHUNK;
    const int64_t columns = divide_up(size[0], width);
    int64_t count = 0;
    int64_t left = size[1];
    do {
        left -= band_height(left, columns, threads);
        count += columns;
    } while (left > 0);
    *tiling = (Tiling){calloc((size_t)count, sizeof(Box)), count,
                       size[1] == 1 ? divide_up(count, 32 * threads) : 1};
    Box *next = tiling->tiles;
    for (int64_t j = 0, height = 0; next && j < size[1]; j += height) {
        height = band_height(size[1] - j, columns, threads);
        for (int64_t i = 0; i < size[0]; i += width) {
            *next++ = (Box){{i, j}, {min_index(width, size[0] - i), height}};
        }
    }
    return tiling->tiles != NULL;
}
