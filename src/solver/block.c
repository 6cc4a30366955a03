#include "solver/block.h"

#include <inttypes.h>
#include <math.h>

// The first n % parts parts are one cell longer.
static int64_t part_start(int64_t n, int parts, int part) {
    return n / parts * part + min_index(part, n % parts);
}

static int part_holding(int64_t n, int parts, int64_t index) {
    const int64_t size = n / parts;
    const int64_t longer = n % parts;
    return (int)(index < longer * (size + 1) ? index / (size + 1) : (index - longer) / size);
}

static bool choose_cut(const Grid *grid, int ranks, int parts[MAX_AXES]) {
    double least = HUGE_VAL;
    for (int across = 1; across <= ranks; across++) {
        const int up = ranks / across;
        const bool fits = across * up == ranks && grid->n[0] / across >= GHOSTS &&
                          (up == 1 || grid->n[1] / up >= GHOSTS);
        const double cut = (across - 1.0) * (double)grid->n[1] + (up - 1.0) * (double)grid->n[0];
        if (fits && cut < least) {
            least = cut;
            parts[0] = across;
            parts[1] = up;
        }
    }
    return isfinite(least);
}

bool block_of_rank(const Case *c, Ranks ranks, Block *block, Error *error) {
    const Grid *grid = &c->grid;
    block->axes = grid->axes;
    if (!choose_cut(grid, ranks.count, block->parts)) {
        return BAD_INPUT(error,
                         "too many ranks: %" PRId64 "x%" PRId64 " cells cannot be cut into %d "
                         "blocks that are at least %d cells wide",
                         grid->n[0], grid->n[1], ranks.count, GHOSTS);
    }
    for (int axis = 0; axis < MAX_AXES; axis++) {
        const int parts = block->parts[axis];
        const int stride = axis == 0 ? 1 : block->parts[0];
        const int part = ranks.rank / stride % parts;
        block->box.first[axis] = part_start(grid->n[axis], parts, part);
        block->box.count[axis] =
            part_start(grid->n[axis], parts, part + 1) - block->box.first[axis];
        for (int side = 2 * axis; side < 2 * axis + 2; side++) {
            const int next = part + (side % 2 ? 1 : -1);
            const bool linked =
                (next >= 0 && next < parts) || side_has(&c->sides[side], BC_PERIODIC);
            block->neighbour[side] =
                linked ? ranks.rank + ((next + parts) % parts - part) * stride : NO_RANK;
        }
    }
    return true;
}

int block_owner(const Block *block, const Grid *grid, int64_t i, int64_t j, int64_t *x_end) {
    const int across = part_holding(grid->n[0], block->parts[0], i);
    *x_end = part_start(grid->n[0], block->parts[0], across + 1);
    return across + block->parts[0] * part_holding(grid->n[1], block->parts[1], j);
}
