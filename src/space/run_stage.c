// Spreads a stage over the threads, and merges what threads and ranks have found.
#include "space/coefficients.h"
#include "space/corners.h"
#include "space/ghosts.h"
#include "space/solids.h"
#include "space/space.h"
#include "space/viscosity.h"

#include <math.h>
#include <omp.h>
#include <string.h>

Survey space_survey(const Space *s, Cells cells, int64_t count) {
    const Survey found = s->d.equation->survey(&s->d.p->physics, &cells, count);
    Survey survey = NOTHING_SURVEYED;
    survey_add(&survey, &found);
    return survey;
}

static bool evaluate_boundaries(Space *s, double t, Error *error) {
    s->turn = 1 - s->turn;
    for (int side = 0; side < SIDE_COUNT; side++) {
        Boundary *boundary = &s->boundaries[s->turn][side];
        if (!boundary_evaluate(boundary, s->d.p, t, error)) {
            return false;
        }
        if (boundary->imposed_count > 0) { // inflow may be faster than anything inside
            const Survey found =
                space_survey(s, boundary_imposed(boundary), boundary->imposed_count);
            survey_add(&s->work->survey, &found);
            s->imposed = range_union(s->imposed, found.values);
        }
    }
    return true;
}

static void fill_boundaries(const Space *s, const Fields *fields, double t, int band, int bands) {
    for (int side = 0; side < SIDE_COUNT; side++) {
        ghosts_fill(&s->boundaries[s->turn][side], s->d.p, fields, t, band, bands);
    }
}

// The speeds of a flux that may peak between two states. If it is the same everywhere, the values
// between neighbours are just the whole range.
static void find_face_speeds(const Space *s, const Fields *fields, Survey *survey) {
    const Discretisation *d = &s->d;
    const double size = range_length(survey->values);
    const bool uniform = d->p->physics.coefficient_count == 0;
    double fastest[MAX_AXES] = {0};
    for (int axis = 0; axis < d->block.axes; axis++) {
        const Box faces =
            box_with(d->block.box, axis, d->block.box.first[axis], d->block.box.count[axis] + 1);
        double most = 0;
        if (uniform) {
            d->equation->face_speeds(&d->p->physics, axis, &(Cells){{&survey->values.low}},
                                     &(Cells){{&survey->values.high}}, 1, size, &fastest[axis]);
            continue;
        }
#pragma omp parallel for reduction(max : most) num_threads(s->threads) if (s->threads > 1)
        for (int64_t n = 0; n < box_spans(faces); n++) {
            const Span span = box_span(faces, n);
            const Cells left = fields_cells(fields, index_moved(span.first, axis, -1));
            const Cells right = fields_cells(fields, span.first);
            double speeds[ROW];
            d->equation->face_speeds(&d->p->physics, axis, &left, &right, span.count, size, speeds);
            most = fmax(most, range_of_row(speeds, span.count).high);
        }
        fastest[axis] = most;
    }
    ranks_max(uniform ? SINGLE_RANK : s->ranks, fastest, MAX_AXES);
    for (int axis = 0; axis < MAX_AXES; axis++) {
        survey->fastest.along[axis][0] = fastest[axis];
    }
}

// Exchanges the halos, and merges the workspaces' surveys over all ranks. `ok` says whether this
// rank's boundaries could be evaluated.
static bool complete_fields(Space *s, const Fields *fields, double t, bool ok, Survey *survey,
                            Error *error) {
    if (ok && (s->d.watches_shocks || s->d.diffused)) {
        fill_corners(s->boundaries[s->turn], s->d.p, fields, t);
    }
    halo_exchange(&s->halo, &s->d.block, s->ranks, s->threads, fields);
    *survey = NOTHING_SURVEYED;
    for (int thread = 0; thread < s->threads; thread++) {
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
    if (s->d.equation->face_speeds && !survey->inadmissible) {
        find_face_speeds(s, fields, survey);
    }
    return merged[FAILED] == 0 || ranks_agree(s->ranks, ok, error);
}

bool space_complete(Space *s, const Fields *fields, double t, Survey *survey, Error *error) {
    const Box box = s->d.block.box;
    bool ok = true;
    for (int64_t n = 0; ok && n < box_spans(box); n++) {
        Span rest = box_span(box, n);
        ok = set_coefficients(s->d.p, fields, rest, t, error);
        for (Span fluid; next_fluid(&s->d, &rest, &fluid);) {
            const Survey found = space_survey(s, fields_cells(fields, fluid.first), fluid.count);
            survey_add(&s->work->survey, &found);
        }
    }
    ok = ok && evaluate_boundaries(s, t, error);
    if (ok) {
        fill_boundaries(s, fields, t, 0, 1);
    }
    return complete_fields(s, fields, t, ok, survey, error);
}

// Takes its own copy of the stage, whose original lies on the first thread's busy stack.
static void sweep_tiles(const Space *s, Stage stage, const Tiling *tiling, int thread) {
    const unsigned mode = isa_enter_kernel_mode();
    s->work[thread].next = (Box){.count = {0}};
    for (Box tile; thread < tiling->threads && tiling_take(tiling, thread, &tile);) {
        s->kernels->sweep(&s->d, &stage, tile, tiling->axis, &s->work[thread]);
    }
    isa_restore_mode(mode);
}

static void prepare_stage(const Space *s, const Stage *stage) {
    if (s->d.diffused) {
        find_diffused(s, stage->in, stage->t);
    }
    for (int plane = 0; plane < s->planes; plane++) {
        tiling_deal(&s->tilings[plane]);
    }
}

static void sweep_planes(const Space *s, const Stage *stage) {
    for (int plane = s->planes - 1; plane >= 0; plane--) {
        sweep_tiles(s, *stage, &s->tilings[plane], 0);
    }
}

void space_sweep(Space *s, const Stage *stage) {
    prepare_stage(s, stage);
    sweep_planes(s, stage);
    s->work->survey = NOTHING_SURVEYED;
}

bool space_stage(Space *s, const Stage *stage, Survey *survey, int64_t *limited_cells,
                 Error *error) {
    const double next_t = stage->next_t;
    bool ok = true;
    prepare_stage(s, stage);
    if (s->threads == 1) { // even a team of one would slow a small grid
        ok = evaluate_boundaries(s, next_t, error);
        sweep_planes(s, stage);
        if (ok) {
            fill_boundaries(s, stage->out, next_t, 0, 1);
        }
    } else {
#pragma omp parallel num_threads(s->threads)
        {
            const int thread = omp_get_thread_num();
            if (thread == 0) { // the others start on the tiles meanwhile
                s->team = omp_get_num_threads();
                ok = evaluate_boundaries(s, next_t, error);
            }
            for (int plane = s->planes - 1; plane >= 0; plane--) {
                sweep_tiles(s, *stage, &s->tilings[plane], thread);
#pragma omp barrier
            }
            if (ok) {
                fill_boundaries(s, stage->out, next_t, thread, omp_get_num_threads());
            }
        }
    }
    if (stage->limit) {
        uint64_t total = 0;
        for (int thread = 0; thread < s->threads; thread++) {
            total += s->work[thread].limited_cells;
            s->work[thread].limited_cells = 0;
        }
        ranks_sum(s->ranks, &total, 1);
        *limited_cells += (int64_t)total;
    }
    return complete_fields(s, stage->out, next_t, ok, survey, error);
}
