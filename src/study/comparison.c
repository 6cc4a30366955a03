#include "study/comparison.h"

#include "output/figure.h"
#include "output/scene.h"

bool comparison_check(const Study *study, Error *error) {
    return study->run_count <= MOST_SOURCES ||
           BAD_INPUT(error, "the lists make %d runs, but the limit for one figure is %d",
                     study->run_count, MOST_SOURCES);
}

bool compare(Study *study, BatchOptions options, Error *error) {
    Run *queue[RUN_LIMIT];
    for (int r = 0; r < study->run_count; r++) {
        queue[r] = &study->runs[r];
        queue[r]->keep = true;
    }
    return batch_run(queue, study->run_count, options, error);
}

// Whether the runs share an exact solution or a reference.
static bool solve_one_problem(const Study *study) {
    bool one = true;
    for (int r = 1; r < study->run_count; r++) {
        one = one && study_same_problem(study, study->runs, &study->runs[r]);
    }
    return one;
}

static bool save_view(Destination *destination, const char *tag, const Study *study,
                      const Exact *exact, const Slice *slice, Error *error) {
    const Case *c = study->runs[0].c;
    return (!c->output.format[FORMAT_CSV] ||
            save_comparison_csv(destination, tag, study, exact, slice, error)) &&
           (!wants_figures(c) ||
            save_comparison_figure(destination, tag, study, exact, slice, error));
}

bool save_comparison(Destination *destination, const Study *study, Error *error) {
    const Case *c = study->runs[0].c;
    bool any = false;
    for (int r = 0; r < study->run_count; r++) {
        any = any || study->runs[r].finished;
    }
    if (!any) {
        return true;
    }
    Exact exact = solve_one_problem(study) ? exact_at(c, c->problem.final_time) : (Exact){.c = c};
    bool ok = save_view(destination, "compare", study, &exact, NULL, error);
    for (int i = 0; ok && i < c->output.slice_count; i++) {
        const Slice *slice = &c->output.slices[i];
        ok = save_view(destination, slice_tag("compare", *slice).text, study, &exact, slice, error);
    }
    exact_free(&exact);
    return ok;
}
