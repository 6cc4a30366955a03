// A libFuzzer target for the case reader; docs/development.md has the command. The input is a
// case, optionally followed by a tab and one override.
#include "exact/exact.h"
#include "solution/solution.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// What is accepted must print as a case that reads back to itself.
static void check_resolved(const Case *c) {
    Case *again = NULL;
    Error error = {0};
    if (!case_parse(&c->json, (Overrides){0}, &again, &error) ||
        strcmp(c->json.bytes, again->json.bytes) != 0) {
        fprintf(stderr, "%s\n%s\n", c->json.bytes, again ? again->json.bytes : error.message);
        abort();
    }
    case_free(again);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const uint8_t *tab = size > 0 ? memchr(data, '\t', size) : NULL;
    const size_t case_size = tab ? (size_t)(tab - data) : size;
    Text bytes = {0};
    Text extra = {0};
    text_add_bytes(&bytes, (const char *)data, case_size);
    text_add_bytes(&extra, (const char *)data + case_size, size - case_size);
    const char *override = text_string(&extra) + (tab != NULL);
    Case *c = NULL;
    Solver *solver = NULL;
    Error error;
    if (case_parse(&bytes, (Overrides){.count = tab != NULL, .items = &override}, &c, &error)) {
        check_resolved(c);
        if (grid_cells(&c->problem.grid) <= 256 &&
            case_solver(c, (SolverOptions){SINGLE_RANK, 1}, &solver, &error) &&
            !solver_finished(solver)) {
            solver_step(solver, c->problem.final_time, &error);
        }
    }
    solver_free(solver);
    case_free(c);
    text_free(&bytes);
    text_free(&extra);
    return 0;
}
