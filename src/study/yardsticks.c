#include "study/yardsticks.h"

#include "output/figure.h"
#include "study/reference.h"

#include <string.h>

static bool has_exact(const Case *c) {
    Exact exact = exact_at(c, c->problem.final_time);
    const bool known = exact.known[chosen_field(c)];
    exact_free(&exact);
    return known;
}

// For the runs that solve the same problem as this, the first of them.
static bool find_yardstick(Study *study, Run *first, BatchOptions options, Error *error) {
    const Case *finest = first->c;
    const Case *coarsest = first->c;
    for (const Run *run = first; run < study->runs + study->run_count; run++) {
        if (study_same_problem(study, first, run)) {
            const double gain =
                grid_cells(&run->c->problem.grid) - grid_cells(&finest->problem.grid);
            finest = gain > 0 || (gain == 0 && run->c->method.faces.k > finest->method.faces.k)
                         ? run->c
                         : finest;
            coarsest = grid_cells(&run->c->problem.grid) < grid_cells(&coarsest->problem.grid)
                           ? run->c
                           : coarsest;
        }
    }
    const ReferenceKind kind = first->c->reference_kind;
    if (kind == REFERENCE_NONE ||
        (kind == REFERENCE_AUTO && has_exact(finest) && has_exact(coarsest))) {
        return true;
    }
    const char *items[VARIABLE_LIMIT + 1];
    const Overrides overrides = study_overrides(study, first, NULL, items);
    if (!(kind == REFERENCE_AUTO ? reference_by_default : reference_find)(
            finest, study->source, overrides, options, &first->reference, error)) {
        return false;
    }
    for (Run *run = first; first->reference.table.axes > 0 && run < study->runs + study->run_count;
         run++) {
        run->c->reference =
            study_same_problem(study, first, run) ? &first->reference : run->c->reference;
    }
    return kind == REFERENCE_AUTO || !first->c->reference ||
           first->reference.table.values[chosen_field(finest)] ||
           BAD_INPUT(error, "reference: it has no %s",
                     finest->problem.equation->primitive[chosen_field(finest)]);
}

bool find_yardsticks(Study *study, BatchOptions options, Error *error) {
    for (Run *run = study->runs; run < study->runs + study->run_count; run++) {
        const Run *first = study->runs;
        while (!study_same_problem(study, first, run)) {
            first++;
        }
        if (first == run && !find_yardstick(study, run, options, error)) {
            if (error->status != STATUS_BREAKDOWN) {
                return false;
            }
            run->reference_error = *error;
        }
    }
    return true;
}

void note_yardsticks(const Study *study, Text *notes) {
    for (const Run *first = study->runs; first < study->runs + study->run_count; first++) {
        if (first->c->reference != &first->reference ||
            first->c->reference_kind != REFERENCE_AUTO) {
            continue;
        }
        double best = HUGE_VAL;
        for (const Run *run = first; run < study->runs + study->run_count; run++) {
            best = run->c->reference == &first->reference
                       ? fmin(best, run_error(run, chosen_field(run->c), NORM_L1))
                       : best;
        }
        char line[256];
        snprintf(line, sizeof line,
                 "no exact solution is known, so errors are measured against a finer run: %s\n",
                 first->reference.name);
        text_add(notes, strstr(text_string(notes), line) ? "" : line);
        if (first->reference.doubt > 0.2 * best) {
            text_printf(notes,
                        "that run changes by %.1e in L1 when its grid is halved, so errors near "
                        "%.1e are rough; set reference for a finer one\n",
                        first->reference.doubt, best);
        }
    }
}

const char *yardstick_name(const Study *study) {
    const Reference *first = study->runs[0].c->reference;
    for (int r = 1; r < study->run_count; r++) {
        const Reference *other = study->runs[r].c->reference;
        if (other != first && (!other || !first || strcmp(other->name, first->name) != 0)) {
            return "each problem's exact solution or reference";
        }
    }
    return first ? first->name : "the exact solution";
}
