// A result on disk, made a solution again so that it can be drawn. Start from {0}.
#pragma once

#include "data/sheet.h"
#include "solution/solution.h"

typedef struct {
    Case *c;
    Solver *solver; // NULL for a CSV that is no whole solution
    Sheet sheet;    // of such a file
    double t;       // negative if it is not known
    bool described; // by its own case; otherwise that is a guess from the columns
    Reference reference;
    Exact exact;
} Saved;

// The overrides are of the output. A CSV's case is that of the summary beside it, if there is one.
bool saved_load(const char *path, Overrides overrides, Saved *saved, Error *error);
void saved_free(Saved *saved);

static inline Solution saved_solution(const Saved *saved) {
    return (Solution){
        .c = saved->c, .solver = saved->solver, .t = saved->t, .exact = &saved->exact};
}
