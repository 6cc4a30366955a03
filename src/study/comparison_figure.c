// Overlaid profiles with zoom panels, or in 2D a contour panel for each run.
#include "study/comparison.h"

#include "output/map_figure.h"
#include "output/profile_figure.h"
#include "solution/cursor.h"

#include <stdlib.h>

static Heading shared_heading(const Study *study) {
    const Run *first = &study->runs[0];
    Text shared = {0};
    study_label(study, first, (LABEL_ALL & ~LABEL_EXTRAS) & ~study_varied_parts(study), &shared);
    const Heading heading = figure_heading(first->c, text_string(&shared), study_final_time(study));
    text_free(&shared);
    return heading;
}

static bool save_contours(Destination *destination, const char *tag, const Study *study,
                          Slice plane, Error *error) {
    MapSource sources[MOST_MAPS];
    Heading heading = shared_heading(study);
    int count = 0;
    if (study->runs->c->problem.grid.axes > 2) {
        heading_add(&heading, "at %s", plane_text(plane).text);
    }
    for (int r = 0; r < study->run_count; r++) {
        if (study->runs[r].solver) {
            Text title = {0};
            study_label(study, &study->runs[r], study_varied_parts(study), &title);
            sources[count] = (MapSource){run_solution(&study->runs[r]), plane, ""};
            snprintf(sources[count++].title, LABEL_SIZE, "%s", text_string(&title));
            text_free(&title);
        }
    }
    return save_maps(destination, tag, sources, count, heading, error);
}

// An overview and its zooms, for `count` runs from `runs` on.
static void add_group(LineFigure *figure, const Run *runs, int count, bool name_k,
                      const Exact *exact, Slice slice) {
    const Case *c = runs[0].c;
    const int field = chosen_field(c);
    for (int zoom = -1; zoom < c->output.zoom_count; zoom++) {
        Panel *panel = add_profile_panel(
            figure, c, slice, field, zoom < 0 ? profile_window(c, slice) : c->output.zooms[zoom]);
        char order[16];
        char letter[16];
        snprintf(order, sizeof order, "k=%d", c->method.faces.k);
        snprintf(letter, sizeof letter, "%szoom %c", name_k ? ", " : "", 'a' + zoom);
        snprintf(panel->title, sizeof panel->title, "%s%s", name_k ? order : "",
                 zoom >= 0 ? letter : "");
        panel->zoom_count = zoom < 0 ? c->output.zoom_count : 0;
        add_exact_curve(panel, exact, slice, field);
        for (int r = 0; r < count; r++) {
            if (runs[r].solver) {
                add_solution_curve(panel, (Pen){PEN_NUMBERED, r}, run_solution(&runs[r]), slice,
                                   field);
            }
        }
    }
}

static void add_legend(LineFigure *figure, const Study *study, int count, int parts,
                       const Exact *exact) {
    const Case *c = study->runs[0].c;
    for (int r = 0; r < count; r++) {
        Text label = {0};
        bool failed = false;
        for (int same = r; same < study->run_count; same += count) {
            failed = failed || run_failed(&study->runs[same]);
        }
        study_label(study, &study->runs[r], parts, &label);
        text_add(&label, failed ? " (a run failed)" : "");
        legend_add(figure, (Pen){PEN_NUMBERED, r}, text_string(&label));
        text_free(&label);
    }
    if (exact->known[chosen_field(c)]) {
        legend_add(figure, (Pen){.kind = PEN_EXACT}, exact_label(exact).text);
    }
}

bool save_comparison_figure(Destination *destination, const char *tag, const Study *study,
                            const Exact *exact, const Slice *slice, Error *error) {
    const Case *c = study->runs[0].c;
    if (c->problem.grid.axes - (slice != NULL) > 1) {
        return save_contours(destination, tag, study, slice ? *slice : middle_plane(c, 2), error);
    }
    LineFigure *figure = calloc(1, sizeof *figure);
    if (!figure) {
        return OUT_OF_MEMORY(error);
    }
    // Past four curves a panel gets hard to read, so each k then has panels of its own.
    const int k = study_varied(study, "k");
    const int groups = k >= 0 && study->variables[k].count == 2 && study->run_count > 4 ? 2 : 1;
    const int count = study->run_count / groups;
    const int panels = 1 + c->output.zoom_count;
    figure->heading = shared_heading(study);
    if (slice) {
        heading_add(&figure->heading, "along %s", slice_text(*slice).text);
    }
    figure->columns = panels == 1                      ? 1
                      : panels % 2 == 0                ? 2
                      : panels % 3 == 0 || groups == 1 ? 3
                                                       : panels;
    figure->panel_width = panels == 1 ? 500 : 280;
    figure->panel_height = panels == 1 ? 270 : 210;
    for (int first = 0; first < study->run_count; first += count) {
        add_group(figure, &study->runs[first], count, groups > 1, exact,
                  slice ? *slice : WHOLE_LINE);
    }
    add_legend(figure, study, count, study_varied_parts(study) & ~(groups > 1 ? LABEL_K : 0),
               exact);
    figure_save(destination, tag, c, (Figure){.lines = figure});
    line_figure_free(figure);
    return true;
}
