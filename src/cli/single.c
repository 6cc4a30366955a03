// The commands that work on one case: run, check and resume.
#include "cli/advice.h"
#include "cli/drive.h"
#include "output/snapshot.h"

#include <string.h>

typedef struct {
    Case *c;
    Solver *solver;
} Loaded;

static void unload(Loaded *loaded) {
    solver_free(loaded->solver);
    case_free(loaded->c);
}

static bool parse(const Arguments *arguments, const Text *bytes, Loaded *loaded, Error *error) {
    return ranks_agree(arguments->ranks,
                       case_parse(bytes, arguments_overrides(arguments), &loaded->c, error), error);
}

// Whatever can be found wrong without taking a step is found here.
static bool start(const Arguments *arguments, Loaded *loaded, Error *error) {
    const Ranks ranks = arguments->ranks;
    const Case *c = loaded->c;
    if (c->output.format[FORMAT_HDF5] && !snapshots_available(error)) {
        return FAIL_WITHIN(error, "output.formats");
    }
    if (c->output.diagnostics && ranks.count > 1) {
        return BAD_INPUT(error, "output.diagnostics needs a single rank");
    }
    return solver_create(c, (SolverOptions){ranks, arguments->threads}, &loaded->solver, error) &&
           ranks_agree(ranks, ranks.rank > 0 || exact_check(c, error), error);
}

static bool load_case(const Arguments *arguments, Loaded *loaded, Error *error) {
    Text bytes = {0};
    bool ok = read_input(arguments, &bytes, error) && parse(arguments, &bytes, loaded, error);
    text_free(&bytes);
    if (ok && arguments->command == COMMAND_RUN) {
        catch_stop_signals(); // not before: a signal must still end a wait for standard input
    }
    return ok && start(arguments, loaded, error);
}

int command_run(const Arguments *arguments) {
    Destination destination = case_destination(arguments);
    Loaded loaded = {0};
    Error error;
    const int status = load_case(arguments, &loaded, &error)
                           ? drive(arguments, loaded.solver, &destination)
                           : report_failure(arguments, &error);
    destination_free(&destination);
    unload(&loaded);
    return status;
}

int command_check(const Arguments *arguments) {
    Loaded loaded = {0};
    Error error;
    const bool ok = load_case(arguments, &loaded, &error);
    if (ok && arguments->ranks.rank == 0) {
        warn_of_settings(loaded.c, solver_vitals(loaded.solver), &(Warned){0});
        if (!arguments->quiet || arguments->json) {
            puts(text_string(arguments->json ? &loaded.c->json : &loaded.c->pretty_json));
        }
    }
    unload(&loaded);
    return ok ? STATUS_OK : report_failure(arguments, &error);
}

static bool check_resumable(const Arguments *arguments, Error *error) {
    for (int i = 0; i < arguments->override_count; i++) {
        KeyInfo key;
        if (case_key_of_override(arguments->overrides[i], &key) && key.fixed) {
            return BAD_INPUT(error, "%.80s: a resumed run cannot change %s",
                             arguments->overrides[i], key.name);
        }
    }
    return true;
}

// May add an override to `arguments`.
static bool load_snapshot(Arguments *arguments, SnapshotHeader *header, Loaded *loaded,
                          Error *error) {
    if (!check_resumable(arguments, error) ||
        !snapshot_read_header(arguments->input, arguments->ranks, header, error) ||
        !parse(arguments, &header->case_json, loaded, error)) {
        return false;
    }
    const Progress *progress = &header->progress;
    if (loaded->c->max_steps > 0 && progress->steps >= loaded->c->max_steps &&
        !arguments_override(arguments, "max_steps")) {
        arguments->overrides[arguments->override_count++] =
            "max_steps=none"; // that limit is used up
        case_free(loaded->c);
        loaded->c = NULL;
        if (!parse(arguments, &header->case_json, loaded, error)) {
            return false;
        }
    }
    if (loaded->c->final_time < progress->t) {
        return BAD_INPUT(error, "T=%.9g is before the snapshot's time, %.9g", loaded->c->final_time,
                         progress->t);
    }
    catch_stop_signals();
    return start(arguments, loaded, error) &&
           snapshot_read_state(arguments->input, header, loaded->solver, error);
}

int command_resume(const Arguments *arguments) {
    Arguments extended = *arguments;
    SnapshotHeader header = {0};
    Loaded loaded = {0};
    Error error;
    const bool ok = load_snapshot(&extended, &header, &loaded, &error);

    const char *slash = strrchr(extended.input, '/');
    Text beside = {0};
    text_printf(&beside, "%.*s", slash ? (int)(slash - extended.input) + 1 : 1,
                slash ? extended.input : ".");
    Destination destination = {.folder = extended.folder ? extended.folder : text_string(&beside),
                               .stem = output_stem(&extended, header.stem.text)};
    const int status = ok && text_check(&beside, &error)
                           ? drive(&extended, loaded.solver, &destination)
                           : report_failure(&extended, &error);
    destination_free(&destination);
    text_free(&beside);
    text_free(&header.case_json);
    unload(&loaded);
    return status;
}
