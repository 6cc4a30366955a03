// Spreads a stage over the threads, and merges what threads and ranks have found.
#include "solver/internal.h"

#include <math.h>
#include <omp.h>
#include <string.h>

static bool evaluate_boundaries(Solver *s, double t, Workspace *work, Error *error) {
    s->turn = 1 - s->turn;
    for (int side = 0; side < SIDE_COUNT; side++) {
        Boundary *boundary = &s->boundaries[s->turn][side];
        if (!boundary_evaluate(boundary, s->c, &s->discretisation.block, t, error)) {
            return false;
        }
        Cells imposed; // inflow may be faster than anything inside
        memcpy(imposed.field, boundary->imposed, sizeof imposed.field);
        s->kernels->survey(&s->discretisation, imposed, boundary->imposed_count, work);
    }
    return true;
}

static void fill_boundaries(const Solver *s, const Fields *fields, int band, int bands) {
    for (int side = 0; side < SIDE_COUNT; side++) {
        boundary_fill(&s->boundaries[s->turn][side], s->c, &s->discretisation.block, fields, band,
                      bands);
    }
}

// Exchanges the halos, and merges the workspaces' surveys over all ranks. `ok` says whether this
// rank's boundaries could be evaluated.
static bool complete_fields(Solver *s, const Fields *fields, bool ok, Survey *survey,
                            Error *error) {
    enum { SPEEDS = MAX_AXES * MAX_WAVES, INADMISSIBLE = SPEEDS, FAILED, SIZE };
    double merged[SIZE] = {0}; // one message for all
    halo_exchange(&s->halo, &s->discretisation.block, s->ranks, s->c->grid.axes, fields);
    for (int thread = 0; thread < s->tiling.threads; thread++) {
        Workspace *work = &s->work[thread];
        for (int i = 0; i < SPEEDS; i++) {
            merged[i] = fmax(merged[i], work->survey.fastest.along[i / MAX_WAVES][i % MAX_WAVES]);
        }
        merged[INADMISSIBLE] += work->survey.inadmissible;
        if (ok && work->source.error.status != STATUS_OK) {
            *error = work->source.error;
            ok = false;
        }
        work->survey = (Survey){0};
        work->source.error.status = STATUS_OK;
    }
    merged[FAILED] = !ok;
    ranks_max(s->ranks, merged, SIZE);
    memcpy(&survey->fastest, merged, sizeof survey->fastest);
    survey->inadmissible = merged[INADMISSIBLE] > 0;
    return merged[FAILED] == 0 || ranks_agree(s->ranks, ok, error);
}

bool complete_state(Solver *s, Error *error) {
    const Box box = solver_box(s);
    for (int64_t j = 0; j < box.count[1]; j++) {
        s->kernels->survey(&s->discretisation, fields_cells(&s->state, 0, j), box.count[0],
                           s->work);
    }
    const bool ok = evaluate_boundaries(s, s->progress.t, s->work, error);
    if (ok) {
        fill_boundaries(s, &s->state, 0, 1);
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

bool run_stage(Solver *s, const Stage *stage, double next_t, Survey *survey, int64_t *limited_cells,
               Error *error) {
    bool ok = true;
    tiling_deal(&s->tiling);
    if (s->tiling.threads == 1) { // even a team of one would slow a small grid
        ok = evaluate_boundaries(s, next_t, s->work, error);
        sweep_tiles(s, *stage, 0);
        if (ok) {
            fill_boundaries(s, stage->out, 0, 1);
        }
    } else {
#pragma omp parallel num_threads(s->tiling.threads)
        {
            const int thread = omp_get_thread_num();
            if (thread == 0) { // the others start on the tiles meanwhile
                ok = evaluate_boundaries(s, next_t, s->work, error);
            }
            sweep_tiles(s, *stage, thread);
#pragma omp barrier
            if (ok) {
                fill_boundaries(s, stage->out, thread, omp_get_num_threads());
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

static bool is_admissible(const Solver *s, Cells cells, int64_t count) {
    s->kernels->survey(&s->discretisation, cells, count, s->work);
    const bool admissible = !s->work->survey.inadmissible;
    s->work->survey = (Survey){0};
    return admissible;
}

static bool find_bad_cell(const Solver *s, const Fields *fields, int64_t *i, int64_t *j) {
    const Box box = solver_box(s);
    for (*j = 0; *j < box.count[1]; ++*j) {
        const bool good_row = is_admissible(s, fields_cells(fields, 0, *j), box.count[0]);
        for (*i = 0; !good_row && *i < box.count[0]; ++*i) {
            if (!is_admissible(s, fields_cells(fields, *i, *j), 1)) {
                return true;
            }
        }
    }
    return false;
}

static void describe_cell(const Solver *s, const Fields *fields, int64_t i, int64_t j,
                          Error *error) {
    const Case *c = s->c;
    const Box box = solver_box(s);
    double conserved[MAX_FIELDS];
    double primitive[MAX_FIELDS] = {0};
    fields_get(fields, i, j, conserved);
    c->equation->to_primitive(&c->physics, conserved, primitive);
    int f = 0;
    while (f < c->equation->fields - 1 && isfinite(primitive[f]) &&
           (!c->equation->positive[f] || primitive[f] > 0)) {
        f++;
    }
    const double value = isnan(primitive[f]) ? (double)NAN : primitive[f]; // never "-nan"
    const double x = grid_point(&c->grid, 0, box.first[0] + i);
    if (c->grid.axes == 1) {
        error_set(error, STATUS_BREAKDOWN, "%s = %g at x = %.9g", c->equation->primitive[f], value,
                  x);
    } else {
        error_set(error, STATUS_BREAKDOWN, "%s = %g at x = %.9g, y = %.9g",
                  c->equation->primitive[f], value, x, grid_point(&c->grid, 1, box.first[1] + j));
    }
}

void describe_bad_cell(const Solver *s, const Fields *fields, Error *error) {
    const Box box = solver_box(s);
    int64_t i = 0;
    int64_t j = 0;
    const bool found = find_bad_cell(s, fields, &i, &j);
    // The first in the grid's own order, so that the message does not depend on the cut.
    const double mine = -(double)((box.first[1] + j) * s->c->grid.n[0] + box.first[0] + i);
    double first = found ? mine : -HUGE_VAL;
    ranks_max(s->ranks, &first, 1);
    const bool owner = found && mine == first;
    if (owner) {
        describe_cell(s, fields, i, j, error);
    }
    if (ranks_agree(s->ranks, !owner, error)) {
        error_set(error, STATUS_BREAKDOWN, "a wave speed is not finite");
    }
}
