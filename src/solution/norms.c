#include "solution/norms.h"

#include "solution/cursor.h"

#include <math.h>

const char *norm_name(int norm) {
    static const char *const names[NORM_COUNT] = {"L1", "L2", "Linf"};
    return names[norm];
}

static void norms_add(Norms *sums, double error) {
    sums->of[NORM_L1] += fabs(error);
    sums->of[NORM_L2] += error * error;
    sums->of[NORM_LINF] = fmax(sums->of[NORM_LINF], fabs(error));
}

static Norms norms_finish(Norms sums, double n) {
    return (Norms){{sums.of[NORM_L1] / n, sqrt(sums.of[NORM_L2] / n), sums.of[NORM_LINF]}};
}

void measure_errors(Solution solution, const Exact *exact, Norms errors[MAX_FIELDS]) {
    const Case *c = solution.c;
    Norms sums[MAX_FIELDS] = {{{0}}};
    double solid_cells = 0;
    Cursor cursor;
    for (cursor_over(&cursor, solution, NULL); exact->kind != EXACT_NONE && cursor_next(&cursor);) {
        if (isnan(cursor.primitive[0])) {
            solid_cells++;
            continue;
        }
        double truth[MAX_FIELDS];
        exact_sample(exact, cursor.position, truth);
        for (int f = 0; f < c->problem.equation->fields; f++) {
            norms_add(&sums[f], cursor.primitive[f] - truth[f]);
        }
    }
    for (int f = 0; f < c->problem.equation->fields; f++) {
        errors[f] = norms_finish(sums[f], grid_cells(&c->problem.grid) - solid_cells);
    }
}
