// Lets rank 0 read any cells, a short run at a time, so that it never holds the whole grid.
#include "solver/internal.h"

enum { LONGEST_RUN = 1024 };

// A request is (i, j, count) as doubles, which hold any index exactly. A count of 0 means stop.
enum { REQUEST_I, REQUEST_J, REQUEST_COUNT, REQUEST_SIZE };

static void read_own(const Solver *s, int64_t i, int64_t j, int64_t count, double *primitive) {

    for (int64_t m = 0; m < count; m++, primitive += s->state.count) {
        const Vector conserved = fields_get(&s->state, (Index){{i + m, j}});
        s->c->equation->to_primitive(&s->c->physics, conserved.of, primitive);
    }
}

void solver_read(const Solver *solver, int64_t i, int64_t j, int64_t count, double *primitive) {
    const Grid *grid = &solver->c->grid;
    while (count > 0) {
        i %= grid->n[0]; // the last node repeats the first
        int64_t end = 0;
        const int owner = block_owner(&solver->discretisation.block, grid, i, j, &end);
        const int64_t run = min_index(min_index(count, end - i), LONGEST_RUN);
        const int size = (int)run * solver->state.count;
        if (owner == solver->ranks.rank) {
            read_own(solver, i, j, run, primitive);
        } else {
            const double request[REQUEST_SIZE] = {(double)i, (double)j, (double)run};
            ranks_shift(solver->ranks, owner, request, NO_RANK, NULL, REQUEST_SIZE);
            ranks_shift(solver->ranks, NO_RANK, NULL, owner, primitive, size);
        }
        i += run;
        count -= run;
        primitive += size;
    }
}

void solver_serve(const Solver *solver) {
    for (;;) {
        double request[REQUEST_SIZE] = {0};
        double primitive[LONGEST_RUN * MAX_FIELDS];
        ranks_shift(solver->ranks, NO_RANK, NULL, 0, request, REQUEST_SIZE);
        const int count = (int)request[REQUEST_COUNT];
        if (count == 0) {
            return;
        }
        read_own(solver, (int64_t)request[REQUEST_I], (int64_t)request[REQUEST_J], count,
                 primitive);
        ranks_shift(solver->ranks, 0, primitive, NO_RANK, NULL, count * solver->state.count);
    }
}

void solver_stop_serving(const Solver *solver) {
    const double request[REQUEST_SIZE] = {0};
    for (int rank = 1; rank < solver->ranks.count; rank++) {
        ranks_shift(solver->ranks, rank, request, NO_RANK, NULL, REQUEST_SIZE);
    }
}
