// Cuts a block into tiles, and deals them out to threads. The result of a stage does not depend on
// the cut, nor on who takes which tile.
//
// Each thread has a share of consecutive tiles, so that its cells stay in its caches from stage to
// stage. When that is done it helps with the others' shares, and its own grows for the next stage.
#pragma once

#include "mesh/block.h"

typedef struct {
    _Atomic int64_t next; // any thread may take it
    int64_t end;
    int64_t taken;      // by the owner in this stage, from all shares
    int emptied;        // shares that the owner has found empty
    char padding[4096]; // prefetchers would pull in a share on the same page
} Share;

// A tile is flat: it extends along x and along the axis of its march. Tiles are numbered layer by
// layer, band by band, and within a band up each column in turn. A share is about one band, or some
// layers: threads that split a row would prefetch each other's cells.
typedef struct {
    Box box;
    int axis; // of the march

    int64_t tile[MAX_AXES];  // the last ones along an axis may be smaller
    int64_t count[MAX_AXES]; // of tiles
    int64_t band;            // rows of tiles in a band
    int threads;             // no more than there are tiles
    Share *shares;
} Tiling;

bool tiling_create(Tiling *tiling, Box box, int axis, int64_t threads);
void tiling_free(Tiling *tiling);

// Refills the shares, before a stage.
void tiling_deal(const Tiling *tiling);

// Takes a tile for a thread, if any is left. Threads may call this at the same time.
bool tiling_take(const Tiling *tiling, int thread, Box *tile);
