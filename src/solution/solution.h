// A case, and its fields at one time. Only rank 0 reads them, unless they are `local`.
#pragma once

#include "exact/exact.h"
#include "solver/solver.h"

typedef struct {
    const Case *c;
    const Solver *solver;
    double t;
    const Exact *exact; // at that time; may be NULL
    bool local;         // each rank reads its own cells, and the ghosts around them
} Solution;

static inline Solution solution_now(const Case *c, const Solver *solver) {
    return (Solution){.c = c, .solver = solver, .t = solver_progress(solver)->t};
}

// The solver for a case, which must outlive it.
static inline bool case_solver(const Case *c, SolverOptions options, Solver **solver,
                               Error *error) {
    return solver_create(&c->problem, &c->method, options, solver, error);
}
