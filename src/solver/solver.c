// Sets a solver up and answers questions about it.
#include "solver/internal.h"

#include "base/machine.h"
#include "solver/ghosts.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <unistd.h>

ISA_DECLARE(const StageKernels, stage_kernels);

enum {
    STATE_COPIES = 3,
    FACES_PER_THREAD = 16384, // about 50 microseconds: below that, waking a thread does not pay
};

double solver_bytes(const Case *c, Box box) {
    const int arrays =
        (STATE_COPIES + c->balanced) * c->equation->fields + (c->bounded ? c->grid.axes + 2 : 0);
    return fields_bytes(arrays, c->grid.axes, box);
}

bool solver_check_memory(const Case *c, Box box, int blocks, Error *error) {
    return machine_check_memory(blocks * solver_bytes(c, box), error) ||
           FAIL_WITHIN(error, "N: a grid of %.15g cells", grid_cells(&c->grid));
}

static int64_t automatic_threads(const Solver *s) {
    const int64_t *size = s->discretisation.block.box.count;
    const int64_t faces = size[0] * size[1] * s->c->grid.axes * s->c->equation->fields;
    const int64_t share = sysconf(_SC_NPROCESSORS_ONLN) / s->ranks.on_this_machine;
    const int64_t offered =
        getenv("OMP_NUM_THREADS") ? omp_get_max_threads() : min_index(omp_get_max_threads(), share);
    return clamp_index(min_index(offered, faces / FACES_PER_THREAD), 1, THREAD_LIMIT);
}

static bool discretise(Solver *s, Error *error) {
    static const StageKernels *const kernels[ISA_COUNT] = ISA_TABLE(stage_kernels);
    const Case *c = s->c;
    Discretisation *d = &s->discretisation;
    if (!isa_select(&s->isa, error) || !block_of_rank(c, s->ranks, &d->block, error)) {
        return false;
    }
    s->kernels = kernels[s->isa];
    d->c = c;
    d->equation = equation_for(&c->physics, s->isa);
    for (int axis = 0; axis < c->grid.axes; axis++) {
        d->basis[axis] =
            c->characteristic ? d->equation->characteristics[axis] : d->equation->components[axis];
    }
    d->needs_corners = c->equation->shock_jumps && c->grid.axes > 1 && c->characteristic &&
                       c->alpha_kind != ALPHA_FIXED;
    d->forced = case_has_gravity(c) || case_has_source(c) || c->balanced;
    for (int side = 0; side < 2 * c->grid.axes; side++) {
        d->loaded_wall[side] = wall_is_loaded(c, side);
    }
    d->reconstruct = c->method.scheme->kernel[s->isa];
    d->needs = method_needs(&c->method);
    return true;
}

static bool allocate(Solver *s, int requested_threads, Error *error) {
    const Case *c = s->c;
    const Block *block = &s->discretisation.block;
    const int fields = c->equation->fields;
    if (!solver_check_memory(c, block->box, s->ranks.on_this_machine, error)) {
        return false;
    }
    const int64_t threads = min_index(
        requested_threads > 0 ? requested_threads : automatic_threads(s), omp_get_thread_limit());
    if (!tiling_create(&s->tiling, block->box, threads)) {
        return OUT_OF_MEMORY(error);
    }
    s->work = machine_allocate((size_t)s->tiling.threads * sizeof *s->work);
    bool ok = s->work && fields_create(&s->state, fields, c->grid.axes, block->box) &&
              fields_create(&s->scratch[0], fields, c->grid.axes, block->box) &&
              fields_create(&s->scratch[1], fields, c->grid.axes, block->box) &&
              halo_create(&s->halo, block, fields + c->bounded) && signals_find(&s->signals, c) &&
              (!c->bounded || bounds_create(&s->bounds, block)) &&
              (!c->balanced || fields_create(&s->steady_error, fields, c->grid.axes, block->box));
    for (int thread = 0; ok && thread < s->tiling.threads; thread++) {
        s->work[thread].survey = NOTHING_SURVEYED;
    }
    s->team = s->tiling.threads;
    for (int side = 0; ok && side < SIDE_COUNT; side++) {
        ok = boundary_create(&s->boundaries[0][side], c, block, side) &&
             boundary_create(&s->boundaries[1][side], c, block, side);
    }
    return ok || OUT_OF_MEMORY(error);
}

bool solver_create(const Case *c, SolverOptions options, Solver **solver, Error *error) {
    Solver *s = calloc(1, sizeof *s);
    bool ok = s || OUT_OF_MEMORY(error);
    if (ok) {
        s->c = c;
        s->ranks = options.ranks;
        ok = discretise(s, error) && allocate(s, options.threads, error);
    }
    if (!ranks_agree(options.ranks, ok, error) || !ok || !set_initial_data(s, error) ||
        !solver_restart(s, (Progress){0}, error)) {
        solver_free(s);
        return false;
    }

    *solver = s;
    return true;
}

bool accept_state(Solver *s, Error *error) {
    if (!complete_state(s, error)) {
        return false;
    }
    if (s->survey.inadmissible) {
        describe_bad_cell(s, &s->state, ANY_VALUE, error);
        error->status = STATUS_BAD_INPUT;
        return FAIL_WITHIN(error, "the data are beyond what double precision can hold");
    }
    return true;
}

bool solver_restart(Solver *solver, Progress progress, Error *error) {
    solver->progress = progress;
    if (!accept_state(solver, error)) {
        return false;
    }
    solver->imposed = EMPTY_RANGE;
    solver->reachable =
        with_wall_images(solver->c, range_union(solver->initial_range[0], solver->survey.values));
    solver->vitals =
        (Vitals){.contrast = solver->vitals.contrast, .imbalance = solver->vitals.imbalance};
    choose_step(solver);
    return true;
}

void solver_free(Solver *solver) {
    if (!solver) {
        return;
    }

    for (int side = 0; side < SIDE_COUNT; side++) {
        boundary_free(&solver->boundaries[0][side]);
        boundary_free(&solver->boundaries[1][side]);
    }
    signals_free(&solver->signals);
    bounds_free(&solver->bounds);
    fields_free(&solver->steady_error);
    halo_free(&solver->halo);
    fields_free(&solver->state);
    fields_free(&solver->scratch[0]);
    fields_free(&solver->scratch[1]);
    tiling_free(&solver->tiling);
    free(solver->work);
    free(solver);
}

const Case *solver_case(const Solver *solver) {
    return solver->c;
}

const Progress *solver_progress(const Solver *solver) {
    return &solver->progress;
}

Ranks solver_ranks(const Solver *solver) {
    return solver->ranks;
}

Isa solver_isa(const Solver *solver) {
    return solver->isa;
}

int solver_threads(const Solver *solver) {
    return solver->team;
}

double solver_seconds(const Solver *solver) {
    return solver->seconds;
}

double solver_ns_per_cell_stage(const Solver *solver) {
    const double cell_stages = 3 * (double)solver->timed_steps * grid_cells(&solver->c->grid);
    return cell_stages > 0 ? 1e9 * solver->seconds / cell_stages : 0;
}

Vitals solver_vitals(const Solver *solver) {
    return solver->vitals;
}

Vector solver_totals(const Solver *solver) {
    const Box box = solver_box(solver);
    Vector totals = {{0}};
    for (int f = 0; f < solver->state.count; f++) {
        Sum sum = {0};
        for (int64_t r = 0; r < box_size(box_rows(box)); r++) {
            const double *row = solver_row(solver, f, r);
            for (int64_t i = 0; i < box.count[0]; i++) {
                sum_add(&sum, row[i]);
            }
        }
        totals.of[f] = ranks_total(solver->ranks, sum) * grid_cell_volume(&solver->c->grid);
    }
    return totals;
}

Vector solver_initial_totals(const Solver *solver) {
    return solver->initial_totals;
}

Box solver_box(const Solver *solver) {
    return solver->discretisation.block.box;
}

double *solver_row(const Solver *solver, int field, int64_t row_in_box) {
    const Box rows = box_rows(solver_box(solver));
    return fields_at(&solver->state, field, box_cell(rows, row_in_box));
}

static void inspect_chunk(const Solver *solver, int64_t i, RbfReports *reports) {
    Stage stage = {.in = &solver->state};
    set_splitting(solver, &solver->survey, &stage);
    Discretisation with_centres = solver->discretisation;
    with_centres.needs.centre = true; // to tell flat data
    solver->kernels->split(&with_centres, &stage, i, solver->work);
    for (int field = 0; field < solver->c->equation->fields; field++) {
        for (Wind wind = WIND_PLUS; wind < WIND_COUNT; wind++) {
            for (int face = 0; face < CHUNK; face++) {
                reports->at[field][wind][face] =
                    rbf_report(&solver->c->method, &solver->work->chunk.stencils,
                               (int)chunk_lane(field, wind, face));
            }
        }
    }
}

int solver_inspect_point(const Solver *solver, int64_t point, RbfReports *reports) {
    const int64_t cell = point % solver->c->grid.n[0];
    if (cell % CHUNK == 0) {
        inspect_chunk(solver, cell, reports);
    }
    return (int)(cell % CHUNK);
}
