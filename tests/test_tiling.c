// How tiles are dealt to threads. One thread plays them all, so that their speeds can be chosen.
#include "support.h"

#include "equations/rows.h"
#include "mesh/fields.h"
#include "mesh/tiling.h"

#include <stdlib.h>

static void visit(const Tiling *tiling, Box tile, int *visits) {
    assert_in_range(tile.count[0], 1, TILE_WIDTH);
    assert_in_range(tile.count[1], 1, TILE_HEIGHT);
    assert_in_range(tile.first[0], 0, tiling->box.count[0] - tile.count[0]);
    assert_in_range(tile.first[1], 0, tiling->box.count[1] - tile.count[1]);
    for (int64_t j = tile.first[1]; j < tile.first[1] + tile.count[1]; j++) {
        for (int64_t i = tile.first[0]; i < tile.first[0] + tile.count[0]; i++) {
            visits[j * tiling->box.count[0] + i]++;
        }
    }
}

static int64_t random_below(uint64_t *seed, int64_t limit) {
    return (int64_t)(0.5 * (random_number(seed) + 1) * (double)limit);
}

TEST(every_cell_is_taken_once_in_each_stage) {
    uint64_t seed = 6;
    for (int trial = 0; trial < 40; trial++) {
        const int64_t size[] = {1 + random_below(&seed, 1700),
                                trial % 4 == 0 ? 1 : 1 + random_below(&seed, 90)};
        Tiling tiling;
        assert_true(tiling_create(
            &tiling, box_with(box_with(box_at((Index){{0}}), 0, 0, size[0]), 1, 0, size[1]), 1,
            1 + random_below(&seed, 9)));
        int *visits = calloc((size_t)(size[0] * size[1]), sizeof *visits);
        CHECK(visits, "out of memory");
        for (int stage = 1; stage <= 5; stage++) {
            const int64_t awake = 1 + random_below(&seed, tiling.threads); // the rest never come
            tiling_deal(&tiling);
            for (Box tile; tiling_take(&tiling, (int)random_below(&seed, awake), &tile);) {
                visit(&tiling, tile, visits);
            }
            for (int64_t cell = 0; cell < size[0] * size[1]; cell++) {
                CHECK(visits[cell] == stage, "trial %d, stage %d: cell %d", trial, stage,
                      (int)cell);
            }
        }
        free(visits);
        tiling_free(&tiling);
    }
}

// The first thread is three times as fast, so the second should come to start at row 3/4 * 240.
TEST(a_faster_thread_gets_a_larger_share) {
    Tiling tiling;
    assert_true(tiling_create(
        &tiling, box_with(box_with(box_at((Index){{0}}), 0, 0, 100), 1, 0, 240), 1, 2));
    for (int stage = 0; stage < 8; stage++) {
        Box tile;
        tiling_deal(&tiling);
        assert_true(tiling_take(&tiling, 1, &tile));
        if (stage == 0 || stage == 7) {
            CHECK_NEAR((double)tile.first[1], stage == 0 ? 120 : 180, (double)tile.count[1]);
        }
        for (int turn = 1; tiling_take(&tiling, turn % 4 == 0, &tile);) {
            turn++;
        }
    }
    tiling_free(&tiling);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_cell_is_taken_once_in_each_stage),
        cmocka_unit_test(a_faster_thread_gets_a_larger_share),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
