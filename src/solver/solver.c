// Sets a solver up and answers questions about it.
#include "solver/internal.h"

#include "base/machine.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <unistd.h>

ISA_DECLARE(const StageKernels, stage_kernels);

enum {
    STATE_COPIES = 3,
    FACES_PER_THREAD = 16384, // about 50 microseconds: below that, waking a thread does not pay
};

double solver_bytes(const Case *c, const int64_t size[MAX_AXES]) {
    return STATE_COPIES * fields_bytes(c->equation->fields, c->grid.axes, size);
}

bool solver_check_memory(const Case *c, const int64_t size[MAX_AXES], int blocks, Error *error) {
    return machine_check_memory(blocks * solver_bytes(c, size), error) ||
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
    d->method = c->method;
    d->method.epsilon *= 4; // beta is quadratic in the split flux, which splitting.h doubles
    d->reconstruct = c->method.scheme->kernel[s->isa];
    d->needs = method_needs(&c->method);
    return true;
}

static bool allocate(Solver *s, int requested_threads, Error *error) {
    const Case *c = s->c;
    const Block *block = &s->discretisation.block;
    const int fields = c->equation->fields;
    if (!solver_check_memory(c, block->box.count, s->ranks.on_this_machine, error)) {
        return false;
    }
    const int64_t threads = requested_threads > 0 ? requested_threads : automatic_threads(s);
    if (!tiling_create(&s->tiling, block->box.count, threads)) {
        return OUT_OF_MEMORY(error);
    }
    s->work = machine_allocate((size_t)s->tiling.threads * sizeof *s->work);
    bool ok = s->work && fields_create(&s->state, fields, c->grid.axes, block->box.count) &&
              fields_create(&s->scratch[0], fields, c->grid.axes, block->box.count) &&
              fields_create(&s->scratch[1], fields, c->grid.axes, block->box.count) &&
              halo_create(&s->halo, block, c->grid.axes, fields);
    for (int side = 0; ok && side < SIDE_COUNT; side++) {
        ok = boundary_create(&s->boundaries[0][side], c, block, side) &&
             boundary_create(&s->boundaries[1][side], c, block, side);
    }
    return ok || OUT_OF_MEMORY(error);
}

static bool set_initial_cell(Solver *s, int64_t i, int64_t j, Error *error) {
    const Case *c = s->c;
    const int64_t *first = s->discretisation.block.box.first;
    Point point = {
        .position = {grid_point(&c->grid, 0, first[0] + i), grid_point(&c->grid, 1, first[1] + j)}};
    double conserved[MAX_FIELDS];
    if (!state_list_evaluate(&c->initial, &point, point.field, error) ||
        !state_check_positive(c->equation, point.field, "ic", &point, c->grid.axes, error) ||
        !state_evaluate(&c->source, &point, conserved, error)) { // only to refuse a bad one early
        return false;
    }
    if (c->physics.kind == EQUATION_EULER) {
        const double temperature = point.field[c->equation->fields - 1] / point.field[0];
        s->initial_temperature.low = fmin(s->initial_temperature.low, temperature);
        s->initial_temperature.high = fmax(s->initial_temperature.high, temperature);
    }
    c->equation->to_conserved(&c->physics, point.field, conserved);
    for (int f = 0; f < c->equation->fields; f++) {
        *fields_at(&s->state, f, i, j) = conserved[f];
    }
    return true;
}

static bool set_initial_data(Solver *s, Error *error) {
    s->initial_temperature = (Range){HUGE_VAL, 0};
    const Box box = solver_box(s);
    for (int64_t j = 0; j < box.count[1]; j++) {
        for (int64_t i = 0; i < box.count[0]; i++) {
            if (!set_initial_cell(s, i, j, error)) {
                return false;
            }
        }
    }
    return true;
}

bool solver_create(const Case *c, SolverOptions options, Solver **solver, Error *error) {
    Solver *s = calloc(1, sizeof *s);
    bool ok = s || OUT_OF_MEMORY(error);
    if (ok) {
        s->c = c;
        s->ranks = options.ranks;
        ok = discretise(s, error) && allocate(s, options.threads, error) &&
             set_initial_data(s, error);
    }
    if (!ranks_agree(options.ranks, ok, error) || !ok || !solver_restart(s, (Progress){0}, error)) {
        solver_free(s);
        return false;
    }
    double extremes[] = {-s->initial_temperature.low, s->initial_temperature.high};
    ranks_max(s->ranks, extremes, COUNT_OF(extremes));
    s->initial_temperature = (Range){-extremes[0], extremes[1]};
    *solver = s;
    return true;
}

bool solver_restart(Solver *solver, Progress progress, Error *error) {
    solver->progress = progress;
    if (!complete_state(solver, error)) {
        return false;
    }
    if (solver->survey.inadmissible) {
        describe_bad_cell(solver, &solver->state, error);
        error->status = STATUS_BAD_INPUT;
        return FAIL_WITHIN(error, "the data are beyond what double precision can hold");
    }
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
    return solver->tiling.threads;
}

double solver_seconds(const Solver *solver) {
    return solver->seconds;
}

double solver_ns_per_cell_stage(const Solver *solver) {
    const double cell_stages = 3 * (double)solver->timed_steps * grid_cells(&solver->c->grid);
    return cell_stages > 0 ? 1e9 * solver->seconds / cell_stages : 0;
}

Box solver_box(const Solver *solver) {
    return solver->discretisation.block.box;
}

double *solver_row(const Solver *solver, int field, int64_t row_in_box) {
    return fields_at(&solver->state, field, 0, row_in_box);
}

static void inspect_chunk(const Solver *solver, int64_t i, RbfReports *reports) {
    Stage stage = {.in = &solver->state};
    set_splitting_speeds(solver->c, &solver->survey, &stage);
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
