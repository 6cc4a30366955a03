#include "study/convergence.h"

#include "output/figure.h"
#include "study/reference.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

// The runs that differ only in N, and the extra ones that they may need.
typedef struct {
    Run *runs;
    const Run *coarsest, *finest;
    Run reference; // on a finer grid, if there is no exact solution
    Run probe;     // the finest with half the time step
} GridSeries;

double observed_order(const Study *study, int run, int norm) {
    if (run % study->series_length == 0) {
        return (double)NAN;
    }
    const Run *fine = &study->runs[run];
    const Run *coarse = fine - 1;
    const double order = log(coarse->errors.of[norm] / fine->errors.of[norm]) /
                         log((double)fine->c->grid.n[0] / (double)coarse->c->grid.n[0]);
    return fine->measured && coarse->measured && isfinite(order) ? order : (double)NAN;
}

static bool has_exact(const Case *c) {
    Exact exact = exact_at(c, c->final_time);
    const bool known = exact.known[chosen_field(c)];
    exact_free(&exact);
    return known;
}

// A second-order error is then within 6% (1D) or 11% (2D) of the true one on the finest grid.
static bool plan_reference(const Study *study, GridSeries *series, Error *error) {
    Grid grid = series->finest->c->grid;
    for (int axis = 0; axis < grid.axes; axis++) {
        grid.n[axis] *= grid.axes == 1 ? 4 : 3;
    }
    char override[80];
    snprintf(override, sizeof override, "N=%s", grid_text(&grid).text);
    for (int i = 0; i < study->series_length; i++) {
        series->runs[i].keep = true;
    }
    series->reference.keep = series->probe.keep = true;
    return study_variant(study, series->finest, override, &series->reference, error);
}

static bool plan_series(const Study *study, Run *runs, GridSeries *series, Error *error) {
    series->runs = runs;
    series->coarsest = series->finest = runs;
    for (const Run *run = runs; run < runs + study->series_length; run++) {
        series->coarsest =
            run->c->grid.n[0] < series->coarsest->c->grid.n[0] ? run : series->coarsest;
        series->finest = run->c->grid.n[0] > series->finest->c->grid.n[0] ? run : series->finest;
    }
    return (has_exact(series->coarsest->c) && has_exact(series->finest->c)) ||
           plan_reference(study, series, error);
}

static void measure_against_reference(Run *run, const Run *reference) {
    if (!reference->c || run_failed(run)) {
        return;
    }
    run->measured = !run_failed(reference);
    if (run->measured) {
        run->errors = measure_against(run->solver, reference->solver, chosen_field(run->c));
    } else {
        run->error = reference->error;
        error_prefix(&run->error, "its reference run, N=%s", grid_text(&reference->c->grid).text);
    }
}

// With dt proportional to dx, RK3 caps the order at 3; with a fixed dt, at less. Whether that is
// what happened is then tried out.
static bool plan_probe(const Study *study, GridSeries *series, Error *error) {
    const Case *c = series->finest->c;
    const int finest = (int)(series->finest - study->runs);
    const bool descending = series->finest == series->runs && study->series_length > 1;
    const double order = observed_order(study, finest + descending, NORM_L1);
    const int design = c->method.scheme->order[c->method.k - 2];
    if (!(order < design - 0.3 && (c->dt > 0 || (design > 3 && order > 2.4)))) {
        return true;
    }
    char override[64];
    snprintf(override, sizeof override, "%s=%.17g", c->dt > 0 ? "dt" : "CFL",
             (c->dt > 0 ? c->dt : c->cfl) / 2);
    return study_variant(study, series->finest, override, &series->probe, error);
}

static void note_time_error(const Study *study, const GridSeries *series, Text *notes) {
    if (!series->probe.measured) {
        return;
    }
    const double gain = series->finest->errors.of[NORM_L1] / series->probe.errors.of[NORM_L1];
    if (!(gain > 1.4)) {
        return;
    }
    // The coarsest run keeps its mean step, rounded down to two digits.
    const Run *base = run_failed(series->coarsest) ? series->finest : series->coarsest;
    const double factor =
        base->c->final_time / (double)base->steps / pow(grid_spacing(&base->c->grid, 0), 5.0 / 3);
    const double unit = pow(10, floor(log10(factor)) - 1);
    Text label = {0};
    study_label(study, series->finest, LABEL_ALL, &label);
    text_printf(notes,
                "%s: the third-order time error caps the observed order (half the step gives a "
                "%.1f times smaller error). To see the order in space, use dt='%.2g*dx^(5/3)'\n",
                text_string(&label), gain, unit * floor(factor / unit));
    text_free(&label);
}

static bool run_main_batch(Study *study, GridSeries *series, int count, Run **queue,
                           BatchOptions options, Error *error) {
    int queued = 0;
    for (int r = 0; r < study->run_count; r++) {
        queue[queued++] = &study->runs[r];
    }
    for (int s = 0; s < count; s++) {
        if (!plan_series(study, study->runs + (ptrdiff_t)s * study->series_length, &series[s],
                         error)) {
            return false;
        }
        queue[queued] = &series[s].reference;
        queued += series[s].reference.c != NULL;
    }
    if (!batch_run(queue, queued, options, error)) {
        return false;
    }
    for (int r = 0; r < study->run_count; r++) {
        measure_against_reference(&study->runs[r], &series[r / study->series_length].reference);
    }
    return true;
}

static bool run_probes(const Study *study, GridSeries *series, int count, Run **queue,
                       BatchOptions options, Error *error) {
    int queued = 0;
    for (int s = 0; s < count; s++) {
        if (!plan_probe(study, &series[s], error)) {
            return false;
        }
        queue[queued] = &series[s].probe;
        queued += series[s].probe.c != NULL;
    }
    if (!batch_run(queue, queued, options, error)) {
        return false;
    }
    for (int s = 0; s < count; s++) {
        if (series[s].probe.c) {
            measure_against_reference(&series[s].probe, &series[s].reference);
        }
    }
    return true;
}

bool converge(Study *study, BatchOptions options, Findings *findings, Error *error) {
    const int count = study->run_count / study->series_length;
    GridSeries *series = calloc((size_t)count, sizeof *series);
    Run **queue = calloc((size_t)study->run_count + (size_t)count, sizeof(Run *));
    const bool ok = ((series && queue) || OUT_OF_MEMORY(error)) &&
                    run_main_batch(study, series, count, queue, options, error) &&
                    run_probes(study, series, count, queue, options, error);
    for (int s = 0; series && s < count; s++) {
        if (ok && series[s].reference.c && !findings->against_finer_run) {
            findings->against_finer_run = true;
            text_printf(&findings->notes,
                        "no exact solution is known, so errors are measured against a finer "
                        "run of the same scheme, N=%s\n",
                        grid_text(&series[s].reference.c->grid).text);
        }
        if (ok) {
            note_time_error(study, &series[s], &findings->notes);
        }
        run_free(&series[s].reference);
        run_free(&series[s].probe);
    }
    free(queue);
    free(series);
    return ok;
}
