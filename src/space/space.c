// Sets the space operator up. run_stage.c applies it.
#include "space/space.h"

#include "base/machine.h"
#include "space/ghosts.h"
#include "space/solids.h"

#include <omp.h>
#include <stdlib.h>
#include <unistd.h>

ISA_DECLARE(const StageKernels, stage_kernels);

enum {
    FACES_PER_THREAD = 16384
}; // about 50 microseconds: below that, waking a thread does not pay

bool space_plan(Space *s, const Problem *p, const Method *method, Ranks ranks, Error *error) {
    static const StageKernels *const kernels[ISA_COUNT] = ISA_TABLE(stage_kernels);
    Discretisation *d = &s->d;
    bool periodic[MAX_AXES];
    for (int axis = 0; axis < MAX_AXES; axis++) {
        periodic[axis] = problem_is_periodic(p, axis);
    }
    if (!isa_select(&s->isa, error) ||
        !block_of_rank(&p->grid, periodic, method_ghosts(method), ranks, &d->block, error)) {
        return false;
    }
    s->ranks = ranks;
    s->kernels = kernels[s->isa];
    s->planes = plane_of(p->grid.axes - 1) + 1;
    d->p = p;
    d->method = method;
    d->equation = equation_for(&p->physics, s->isa);
    d->bases = method->characteristic ? d->equation->characteristics : d->equation->components;
    d->reconstruct = method->faces.scheme->kernel[s->isa];
    d->needs = reconstruction_needs(&method->faces);
    d->watches_shocks = p->equation->shock_jumps && p->grid.axes > 1 && method->characteristic &&
                        method->alpha_kind != ALPHA_FIXED;
    d->forced = problem_has_gravity(p) || problem_has_source(p) || p->balanced ||
                p->curvature > 0 || p->equation->meet_bed;
    d->moving_coefficients = problem_coefficients_use(p, formula_uses_time);
    for (int side = 0; side < 2 * p->grid.axes; side++) {
        d->loaded_wall[side] = side_has(&p->sides[side], BC_WALL) && wall_is_loaded(p, side / 2);
        d->sealed[side] =
            d->loaded_wall[side] || (p->physics.viscosity && side_has(&p->sides[side], BC_WALL));
    }
    return true;
}

static int64_t automatic_threads(const Space *s) {
    const int64_t faces = box_size(s->d.block.box) * s->d.block.axes * s->d.equation->fields;
    const int64_t share = sysconf(_SC_NPROCESSORS_ONLN) / s->ranks.on_this_machine;
    const int64_t offered =
        getenv("OMP_NUM_THREADS") ? omp_get_max_threads() : min_index(omp_get_max_threads(), share);
    return clamp_index(min_index(offered, faces / FACES_PER_THREAD), 1, THREAD_LIMIT);
}

bool space_allocate(Space *s, int threads) {
    const Problem *p = s->d.p;
    const Block *block = &s->d.block;
    const int64_t wanted =
        min_index(threads > 0 ? threads : automatic_threads(s), omp_get_thread_limit());
    for (int plane = 0; plane < s->planes; plane++) {
        if (!tiling_create(&s->tilings[plane], block->box, plane + 1, wanted)) {
            return false;
        }
        s->team = s->threads = (int)max_index(s->threads, s->tilings[plane].threads);
    }
    s->work = machine_allocate((size_t)s->threads * sizeof *s->work);
    bool ok = s->work && halo_create(&s->halo, block, problem_columns(p) + s->d.method->bounded) &&
              (!p->balanced || fields_create(&s->steady_error, p->equation->fields, block)) &&
              (!p->solid || fields_create(&s->solids, SOLID_FLAGS, block)) &&
              (!p->physics.viscosity ||
               fields_create(&s->diffused, diffused_count(p->equation) + 1, block));
    s->d.solids = p->solid ? &s->solids : NULL;
    s->d.diffused = p->physics.viscosity ? &s->diffused : NULL;
    for (int thread = 0; ok && thread < s->threads; thread++) {
        s->work[thread].survey = NOTHING_SURVEYED;
    }
    for (int side = 0; ok && side < SIDE_COUNT; side++) {
        ok = boundary_create(&s->boundaries[0][side], p, block, side) &&
             boundary_create(&s->boundaries[1][side], p, block, side);
    }
    return ok;
}

void space_free(Space *s) {
    for (int side = 0; side < SIDE_COUNT; side++) {
        boundary_free(&s->boundaries[0][side]);
        boundary_free(&s->boundaries[1][side]);
    }
    for (int plane = 0; plane < s->planes; plane++) {
        tiling_free(&s->tilings[plane]);
    }
    fields_free(&s->steady_error);
    fields_free(&s->solids);
    fields_free(&s->diffused);
    halo_free(&s->halo);
    free(s->work);
}
