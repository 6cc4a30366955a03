// A study's runs as one scene.
#include "output/picture.h"
#include "study/comparison.h"

static Heading shared_heading(const Study *study) {
    const Run *first = &study->runs[0];
    Text shared = {0};
    study_label(study, first, shared_label_parts(study->runs, study->run_count), &shared);
    const Heading heading = figure_heading(first->c, text_string(&shared), study_final_time(study));
    text_free(&shared);
    return heading;
}

bool save_comparison_figure(Destination *destination, const char *tag, const Study *study,
                            const Exact *exact, const Slice *slice, Error *error) {
    const Case *c = study->runs[0].c;
    // Past four curves a panel gets hard to read, so each k then has panels of its own.
    const int k = study_varied(study, "k");
    const bool profiles =
        c->problem.grid.axes - (slice != NULL) == 1 || (slice && slice->is_segment);
    Scene scene = {
        .heading = shared_heading(study),
        .slice = slice,
        .count = study->run_count,
        .compares = true,
        .groups =
            profiles && k >= 0 && study->variables[k].count == 2 && study->run_count > 4 ? 2 : 1};
    for (int r = 0; r < study->run_count; r++) {
        Text label = {0};
        bool failed = false;
        for (int same = r; same < study->run_count; same += study->run_count / scene.groups) {
            failed = failed || run_failed(&study->runs[same]);
        }
        study_label(study, &study->runs[r],
                    study_varied_parts(study) & ~(scene.groups > 1 ? LABEL_K : 0), &label);
        snprintf(scene.sources[r].label, LABEL_SIZE, "%.200s%s", text_string(&label),
                 failed ? " (a run failed)" : "");
        scene.sources[r].solution = run_solution(&study->runs[r]);
        scene.sources[r].solution.exact = exact;
        text_free(&label);
    }
    return save_scene(destination, tag, &scene, error);
}
