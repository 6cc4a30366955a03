// A case, and its fields at one time. Unless a function says otherwise, only rank 0 reads them.
#pragma once

#include "case/case.h"
#include "solver/solver.h"

typedef struct {
    const Case *c;
    const Solver *solver;
} Solution;

static inline double solution_time(Solution solution) {
    return solver_progress(solution.solver)->t;
}

// The solver for a case, which must outlive it.
static inline bool case_solver(const Case *c, SolverOptions options, Solver **solver,
                               Error *error) {
    return solver_create(&c->problem, &c->method, options, solver, error);
}
