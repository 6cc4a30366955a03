#include "study/convergence_figure.h"

#include "output/figure.h"
#include "study/convergence.h"
#include "study/yardsticks.h"

#include <math.h>
#include <stdlib.h>

enum { STEEPEST_GUIDE = 6, MOST_SERIES = MOST_CURVES - STEEPEST_GUIDE };

static int series_drawn(const Study *study) {
    return (int)min_index(study->run_count / study->series_length, MOST_SERIES);
}

// One line for each order that some series ends with, just below the lowest such series.
static void add_guides(Panel *panel, const Study *study, int norm) {
    double level = HUGE_VAL;
    for (int order = 1; order <= STEEPEST_GUIDE; order++) {
        const Run *lowest = NULL;
        for (int s = 0; s < series_drawn(study); s++) {
            const int last = (s + 1) * study->series_length - 1;
            const Run *run = &study->runs[last];
            if (round(observed_order(study, last, norm)) == order &&
                (!lowest || run->errors.of[norm] < lowest->errors.of[norm])) {
                lowest = run;
            }
        }
        if (!lowest) {
            continue;
        }
        Curve *guide = panel_add_curve(panel, (Pen){.kind = PEN_GUIDE});
        const double end = (double)lowest->c->problem.grid.n[0];
        const double start =
            sqrt(end * (double)lowest[1 - study->series_length].c->problem.grid.n[0]);
        level = fmin(level, lowest->errors.of[norm]) / 3; // and clear of the last guide
        series_add(&guide->series, start, level * pow(end / start, order));
        series_add(&guide->series, end, level);
        print_power(guide->note, "N", -order);
    }
}

static void fill_panel(Panel *panel, const Study *study, int norm, bool against_time) {
    static const char *const labels[NORM_COUNT] = {"L\u2081 error", "L\u2082 error",
                                                   "L\u221E error"};
    panel->logarithmic = true;
    panel->x_label = against_time ? "seconds" : "N";
    panel->y_label = labels[norm];
    for (int s = 0; s < series_drawn(study); s++) {
        Curve *curve = panel_add_curve(panel, (Pen){PEN_NUMBERED, s});
        for (int i = 0; i < study->series_length; i++) {
            const Run *run = &study->runs[s * study->series_length + i];
            const double x = against_time ? run->seconds : (double)run->c->problem.grid.n[0];
            if (run->measured && run->errors.of[norm] > 1e-200 && x > 0) {
                series_add(&curve->series, x, run->errors.of[norm]);
            }
        }
    }
    if (!against_time) {
        add_guides(panel, study, norm);
    }
}

bool save_convergence_figure(Destination *destination, const Study *study, Error *error) {
    const Case *c = study->runs[0].c;
    LineFigure *figure = calloc(1, sizeof *figure);
    if (!figure) {
        return OUT_OF_MEMORY(error);
    }
    figure->heading = figure_heading(c, "", study_final_time(study));
    heading_add(&figure->heading, "errors in %s against %s", field_label(c, chosen_field(c)),
                yardstick_name(study));
    if (series_drawn(study) * study->series_length < study->run_count) {
        heading_add(&figure->heading, "the first %d series", series_drawn(study));
    }
    figure->columns = 2;
    figure->panel_width = 270;
    figure->panel_height = 200;
    for (int norm = 0; norm < NORM_COUNT; norm++) {
        fill_panel(&figure->panels[figure->panel_count++], study, norm, false);
    }
    fill_panel(&figure->panels[figure->panel_count++], study, NORM_L1, true);
    for (int s = 0; s < series_drawn(study); s++) {
        Text label = {0};
        study_label(study, study->runs + (ptrdiff_t)s * study->series_length, LABEL_ALL & ~LABEL_N,
                    &label);
        legend_add(figure, figure->panels[0].curves[s].pen, text_string(&label));
        text_free(&label);
    }
    figure_save(destination, "converge", c, (Figure){.lines = figure});
    line_figure_free(figure);
    return true;
}
