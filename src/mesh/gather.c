#include "mesh/gather.h"

enum { LONGEST_RUN = 1024 };

// A request is the first cell and the count, as doubles, which hold any index exactly. A count of 0
// means stop.
enum { REQUEST_COUNT = MAX_AXES, REQUEST_SIZE };

static void read_own(const Fields *fields, Index first, int64_t count, Vector *cells) {
    for (int64_t m = 0; m < count; m++) {
        cells[m] = fields_get(fields, index_moved(first, 0, m));
    }
}

int64_t gather_run(Gathering g, Index first, int64_t count, Vector *cells) {
    double request[REQUEST_SIZE];
    for (int axis = 0; axis < MAX_AXES; axis++) {
        first.of[axis] =
            (first.of[axis] + g.grid->n[axis]) % g.grid->n[axis]; // periodic neighbours
        request[axis] = (double)first.of[axis];
    }
    int64_t end = 0;
    const int owner = block_owner(g.block, g.grid, first, &end);
    count = min_index(min_index(count, end - first.of[0]), LONGEST_RUN);
    request[REQUEST_COUNT] = (double)count;
    if (owner == g.ranks.rank) {
        read_own(g.fields, first, count, cells);
    } else {
        ranks_shift(g.ranks, owner, request, NO_RANK, NULL, REQUEST_SIZE);
        ranks_shift(g.ranks, NO_RANK, NULL, owner, (double *)cells, (int)count * MAX_FIELDS);
    }
    return count;
}

void gather_serve(Gathering g) {
    for (;;) {
        double request[REQUEST_SIZE] = {0};
        ranks_shift(g.ranks, NO_RANK, NULL, 0, request, REQUEST_SIZE);
        const int count = (int)request[REQUEST_COUNT];
        if (count == 0) {
            return;
        }
        Index first;
        for (int axis = 0; axis < MAX_AXES; axis++) {
            first.of[axis] = (int64_t)request[axis];
        }
        Vector cells[LONGEST_RUN];
        read_own(g.fields, first, count, cells);
        ranks_shift(g.ranks, 0, (const double *)cells, NO_RANK, NULL, count * MAX_FIELDS);
    }
}

void gather_stop(Ranks ranks) {
    const double request[REQUEST_SIZE] = {0};
    for (int rank = 1; rank < ranks.count; rank++) {
        ranks_shift(ranks, rank, request, NO_RANK, NULL, REQUEST_SIZE);
    }
}
