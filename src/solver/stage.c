// Spreads a stage over the threads, and merges what threads and ranks have found.
#include "solver/ghosts.h"
#include "solver/internal.h"

#include <math.h>
#include <omp.h>
#include <string.h>

static Survey survey_cells(const Solver *s, Cells cells, int64_t count) {
    const Survey found = s->discretisation.equation->survey(&s->c->physics, &cells, count);
    Survey survey = NOTHING_SURVEYED;
    survey_add(&survey, &found);
    return survey;
}

static bool evaluate_boundaries(Solver *s, double t, Error *error) {
    s->turn = 1 - s->turn;
    for (int side = 0; side < SIDE_COUNT; side++) {
        Boundary *boundary = &s->boundaries[s->turn][side];
        if (!boundary_evaluate(boundary, s->c, t, error)) {
            return false;
        }
        // Inflow may be faster than anything inside.
        const Survey found = survey_cells(s, boundary_imposed(boundary), boundary->imposed_count);
        survey_add(&s->work->survey, &found);
        s->imposed = range_union(s->imposed, found.values);
    }
    return true;
}

static void fill_boundaries(const Solver *s, const Fields *fields, double t, int band, int bands) {
    for (int side = 0; side < SIDE_COUNT; side++) {
        ghosts_fill(&s->boundaries[s->turn][side], s->c, fields, t, band, bands);
    }
}

// Exchanges the halos, and merges the workspaces' surveys over all ranks. `ok` says whether this
// rank's boundaries could be evaluated.
static bool complete_fields(Solver *s, const Fields *fields, bool ok, Survey *survey,
                            Error *error) {
    if (ok && s->discretisation.needs_corners) {
        ghosts_fill_corners(s->boundaries[s->turn], s->c, fields);
    }
    halo_exchange(&s->halo, &s->discretisation.block, s->ranks, fields);
    *survey = NOTHING_SURVEYED;
    for (int thread = 0; thread < s->tiling.threads; thread++) {
        Workspace *work = &s->work[thread];
        survey_add(survey, &work->survey);
        s->strongest_source = fmax(s->strongest_source, work->strongest_source);
        if (ok && work->error.status != STATUS_OK) {
            *error = work->error;
            ok = false;
        }
        work->survey = NOTHING_SURVEYED;
        work->strongest_source = 0;
        work->error.status = STATUS_OK;
    }
    enum { FAILED, INADMISSIBLE, LOW, HIGH, IMPOSED_LOW, IMPOSED_HIGH, SOURCE, SPEEDS };
    double merged[SPEEDS + MAX_AXES * MAX_WAVES] = {!ok,
                                                    survey->inadmissible,
                                                    -survey->values.low,
                                                    survey->values.high,
                                                    -s->imposed.low,
                                                    s->imposed.high,
                                                    s->strongest_source};
    memcpy(merged + SPEEDS, &survey->fastest, sizeof survey->fastest);
    ranks_max(s->ranks, merged, COUNT_OF(merged)); // one message for all
    memcpy(&survey->fastest, merged + SPEEDS, sizeof survey->fastest);
    survey->values = (Range){-merged[LOW], merged[HIGH]};
    survey->inadmissible = merged[INADMISSIBLE] > 0;
    s->imposed = (Range){-merged[IMPOSED_LOW], merged[IMPOSED_HIGH]};
    s->strongest_source = merged[SOURCE];
    return merged[FAILED] == 0 || ranks_agree(s->ranks, ok, error);
}

bool complete_state(Solver *s, Error *error) {
    const Box box = solver_box(s);
    for (int64_t r = 0; r < box_size(box_rows(box)); r++) {
        const Survey found =
            survey_cells(s, fields_cells(&s->state, box_cell(box_rows(box), r)), box.count[0]);
        survey_add(&s->work->survey, &found);
    }
    const bool ok = evaluate_boundaries(s, s->progress.t, error);
    if (ok) {
        fill_boundaries(s, &s->state, s->progress.t, 0, 1);
    }
    return complete_fields(s, &s->state, ok, &s->survey, error);
}

// Takes its own copy of the stage, whose original lies on the first thread's busy stack.
static void sweep_tiles(const Solver *s, Stage stage, int thread) {
    const unsigned mode = isa_enter_kernel_mode();
    Box last = {.first = {-1, -1}};
    for (Box tile; tiling_take(&s->tiling, thread, &tile); last = tile) {
        const bool continued =
            tile.first[0] == last.first[0] && tile.first[1] == last.first[1] + last.count[1];
        s->kernels->sweep(&s->discretisation, &stage, tile, continued, &s->work[thread]);
    }
    isa_restore_mode(mode);
}

void sweep_only(Solver *s, const Stage *stage) {
    tiling_deal(&s->tiling);
    sweep_tiles(s, *stage, 0);
    s->work->survey = NOTHING_SURVEYED;
}

bool run_stage(Solver *s, const Stage *stage, double next_t, Survey *survey, int64_t *limited_cells,
               Error *error) {
    bool ok = true;
    tiling_deal(&s->tiling);
    if (s->tiling.threads == 1) { // even a team of one would slow a small grid
        ok = evaluate_boundaries(s, next_t, error);
        sweep_tiles(s, *stage, 0);
        if (ok) {
            fill_boundaries(s, stage->out, next_t, 0, 1);
        }
    } else {
#pragma omp parallel num_threads(s->tiling.threads)
        {
            const int thread = omp_get_thread_num();
            if (thread == 0) { // the others start on the tiles meanwhile
                s->team = omp_get_num_threads();
                ok = evaluate_boundaries(s, next_t, error);
            }
            sweep_tiles(s, *stage, thread);
#pragma omp barrier
            if (ok) {
                fill_boundaries(s, stage->out, next_t, thread, omp_get_num_threads());
            }
        }
    }
    if (stage->limit) {
        uint64_t total = 0;
        for (int thread = 0; thread < s->tiling.threads; thread++) {
            total += s->work[thread].limited_cells;
            s->work[thread].limited_cells = 0;
        }
        ranks_sum(s->ranks, &total, 1);
        *limited_cells += (int64_t)total;
    }
    return complete_fields(s, stage->out, ok, survey, error);
}

static bool is_good(const Solver *s, const Fields *fields, Index first, int64_t count,
                    Range allowed) {
    const Survey survey = survey_cells(s, fields_cells(fields, first), count);
    return !survey.inadmissible && survey.values.low >= allowed.low &&
           survey.values.high <= allowed.high;
}

static bool find_bad_cell(const Solver *s, const Fields *fields, Range allowed, Index *cell) {
    const Box box = solver_box(s);
    for (int64_t r = 0; r < box_size(box_rows(box)); r++) {
        *cell = box_cell(box_rows(box), r);
        for (const bool good = is_good(s, fields, *cell, box.count[0], allowed);
             !good && cell->of[0] < box_end(box, 0); cell->of[0]++) {
            if (!is_good(s, fields, *cell, 1, allowed)) {
                return true;
            }
        }
    }
    return false;
}

static void describe_cell(const Case *c, const Fields *fields, Index cell, Error *error) {
    const Vector primitive = case_primitive(c, fields_get(fields, cell));
    const Point point = grid_place(&c->grid, cell, 0);
    int f = 0;
    while (f < c->equation->fields - 1 && isfinite(primitive.of[f]) &&
           (!c->equation->positive[f] || primitive.of[f] > 0)) {
        f++;
    }
    const double value = isnan(primitive.of[f]) ? (double)NAN : primitive.of[f]; // never "-nan"
    error_set(error, STATUS_BREAKDOWN, "%s = %g at %s", c->equation->primitive[f], value,
              place_text(&point, c->grid.axes).text);
}

void describe_bad_cell(const Solver *s, const Fields *fields, Range allowed, Error *error) {
    Index cell = {{0}};
    const bool found = find_bad_cell(s, fields, allowed, &cell);
    // The first in the grid's own order, so that the message does not depend on the cut.
    const double mine = -(double)box_number(grid_box(&s->c->grid), cell);
    double first = found ? mine : -HUGE_VAL;
    ranks_max(s->ranks, &first, 1);
    const bool owner = found && mine == first;
    if (owner) {
        describe_cell(s->c, fields, cell, error);
    }
    if (ranks_agree(s->ranks, !owner, error)) {
        error_set(error, STATUS_BREAKDOWN, "a wave speed is not finite");
    }
}
