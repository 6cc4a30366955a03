#include "mesh/block.h"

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

// The area of the best cut of the axes from `axis` on into so many parts; infinite if none fits.
static double choose_cut(const Grid *grid, int ghosts, int axis, int ranks, int parts[MAX_AXES]) {
    if (axis == MAX_AXES) {
        return ranks == 1 ? 0 : HUGE_VAL;
    }
    double least = HUGE_VAL;
    for (int here = 1; here <= ranks && (here == 1 || grid->n[axis] / here >= ghosts); here++) {
        int rest[MAX_AXES] = {0};
        const double area = ranks % here
                                ? HUGE_VAL
                                : (here - 1.0) * grid_cells(grid) / (double)grid->n[axis] +
                                      choose_cut(grid, ghosts, axis + 1, ranks / here, rest);
        if (area < least) {
            least = area;
            rest[axis] = here;
            memcpy(parts, rest, sizeof rest);
        }
    }
    return least;
}

bool block_of_rank(const Grid *grid, const bool periodic[MAX_AXES], int ghosts, Ranks ranks,
                   Block *block, Error *error) {
    *block = (Block){.axes = grid->axes, .ghosts = ghosts};
    if (isinf(choose_cut(grid, ghosts, 0, ranks.count, block->parts))) {
        return BAD_INPUT(
            error,
            "too many ranks: %s cells cannot be cut into %d blocks that are at least %d cells wide",
            grid_text(grid).text, ranks.count, ghosts);
    }
    for (int axis = 0, stride = 1; axis < MAX_AXES; stride *= block->parts[axis++]) {
        const int parts = block->parts[axis];
        const int part = ranks.rank / stride % parts;
        block->box.first[axis] = part_start(grid->n[axis], parts, part);
        block->box.count[axis] =
            part_start(grid->n[axis], parts, part + 1) - block->box.first[axis];
        for (int side = 2 * axis; side < 2 * axis + 2; side++) {
            const int next = part + side_outward(side);
            const bool linked = (next >= 0 && next < parts) || periodic[axis];
            block->neighbour[side] =
                linked ? ranks.rank + ((next + parts) % parts - part) * stride : NO_RANK;
        }
    }
    return true;
}

int block_owner(const Block *block, const Grid *grid, Index cell, int64_t *x_end) {
    int owner = 0;
    for (int axis = MAX_AXES - 1; axis >= 0; axis--) {
        owner = owner * block->parts[axis] +
                part_holding(grid->n[axis], block->parts[axis], cell.of[axis]);
    }
    *x_end = part_start(grid->n[0], block->parts[0], owner % block->parts[0] + 1);
    return owner;
}
