#include "output/writer.h"

#include "output/csv.h"
#include "output/frames.h"
#include "output/map_figure.h"
#include "output/profile_figure.h"
#include "output/snapshot.h"
#include "output/xdmf.h"
#include "solution/cursor.h"

#include <string.h>

typedef struct {
    const char *tag;
    bool csv, figures, slices, snapshot;
    bool index;   // rewrite the XDMF file after the snapshot
    bool leading; // see Destination
    Errors *errors;
} Request;

typedef struct {
    Destination *destination;
    Solution solution;
    const Exact *exact;
    Label details;
} Job;

// Of the whole grid if `slice` is NULL.
static bool save_csv(const Job *job, const char *tag, const Slice *slice, Error *error) {
    OutputFile file;
    if (!file_begin(job->destination, suffix_of(tag, "csv").text, &file, error)) {
        return false;
    }
    csv_write(file.stream, job->solution, job->exact, slice);
    return file_end(job->destination, &file, true, error);
}

// A volume is shown by its slices, or else by its three middle planes.
static bool save_figure(const Job *job, const char *tag, const Slice *slice, Error *error) {
    const Case *c = job->solution.c;
    const int axes = c->problem.grid.axes;
    if (axes - (slice != NULL) == 1) {
        return save_profiles(job->destination, tag, job->solution, job->exact,
                             slice ? *slice : WHOLE_LINE, job->details.text, error);
    }
    const int chosen = c->output.slice_count;
    const int count = axes == 2 || slice ? 1 : chosen ? chosen : axes;
    Heading heading = figure_heading(c, job->details.text, solution_time(job->solution));
    MapSource sources[SLICE_LIMIT];
    for (int m = 0; m < count; m++) {
        sources[m] = (MapSource){job->solution,
                                 axes == 2 ? WHOLE_PLANE
                                 : slice   ? *slice
                                 : chosen  ? c->output.slices[m]
                                           : middle_plane(c, axes - 1 - m),
                                 ""};
        if (count > 1) {
            snprintf(sources[m].title, LABEL_SIZE, "%s", plane_text(sources[m].plane).text);
        } else if (axes > 2) {
            heading_add(&heading, "at %s", plane_text(sources[m].plane).text);
        }
    }
    return save_maps(job->destination, tag, sources, count, heading, error);
}

static bool save_view(const Job *job, Request request, const char *tag, const Slice *slice,
                      Error *error) {
    return (!request.csv || save_csv(job, tag, slice, error)) &&
           (!request.figures || save_figure(job, tag, slice, error));
}

// Everything that rank 0 writes alone.
static bool write_views(Destination *destination, Solution solution, Request request,
                        Error *error) {
    const Case *c = solution.c;
    Exact exact = exact_at(c, solver_progress(solution.solver)->t);
    Job job = {destination, solution, &exact, method_label(c)};
    if (request.errors) {
        memcpy(request.errors->known, exact.known, sizeof exact.known);
        measure_errors(solution, &exact, request.errors->norms);
    }
    destination->leading = request.leading;
    bool ok = save_view(&job, request, request.tag, NULL, error);
    destination->leading = false;
    for (int i = 0; ok && request.slices && i < c->output.slice_count; i++) {
        const Slice *slice = &c->output.slices[i];
        ok = save_view(&job, request, slice_tag(request.tag, *slice).text, slice, error);
    }
    exact_free(&exact);
    return ok;
}

static bool write_state(Destination *destination, Solution solution, Request request,
                        Error *error) {
    const Ranks ranks = solver_ranks(solution.solver);
    bool ok = true;
    if (ranks.rank == 0) {
        ok = !(request.csv || request.figures || request.errors) ||
             write_views(destination, solution, request, error);
        solver_stop_serving(solution.solver);
    } else {
        solver_serve(solution.solver);
    }
    if (!ranks_agree(ranks, ok, error)) {
        return false;
    }
    destination->leading = request.leading;
    ok = !request.snapshot || snapshot_write(destination, request.tag, solution, error);
    destination->leading = false;
    if (ok && request.snapshot && request.index && ranks.rank == 0) {
        ok = xdmf_write(destination, solution.c, request.tag, solver_progress(solution.solver)->t,
                        error);
    }
    return ranks_agree(ranks, ok, error);
}

static Request as_the_case_asks(Solution solution, const char *tag) {
    const Case *c = solution.c;
    return (Request){
        .tag = tag,
        .csv = c->output.format[FORMAT_CSV],
        .figures = wants_figures(c),
        .slices = true,
        .snapshot = c->output.format[FORMAT_HDF5],
        .index = true,
        .leading = true,
    };
}

bool write_final_state(Destination *destination, Solution solution, Errors *errors, Error *error) {
    Request request = as_the_case_asks(solution, "");
    request.errors = errors;
    return write_state(destination, solution, request, error);
}

bool write_frame(Destination *destination, Solution solution, int frame, Error *error) {
    const FrameTag tag = frame_tag(frame);
    Request request = as_the_case_asks(solution, tag.text);
    request.leading = false;
    request.index = frame < 200 || frame % 100 == 0; // or its cost would grow as the square
    return write_state(destination, solution, request, error);
}

bool write_last_good_state(Destination *destination, Solution solution, Error *error) {
    Request request = as_the_case_asks(solution, "last-good");
    request.csv = request.csv || !request.snapshot;
    request.slices = false;
    return write_state(destination, solution, request, error);
}

bool write_interrupted_state(Destination *destination, Solution solution, Error *error) {
    const bool snapshot = snapshots_available(error);
    const Request request = {
        .tag = "interrupted",
        .csv = !snapshot,
        .snapshot = snapshot,
        .index = solution.c->output.format[FORMAT_HDF5],
        .leading = true,
    };
    return write_state(destination, solution, request, error);
}
