// What the commands share.
#include "cli/commands.h"

#include "cli/console.h"

#include <string.h>

bool read_input(const Arguments *arguments, Text *bytes, Error *error) {
    const Ranks ranks = arguments->ranks;
    return ranks_agree(ranks, ranks.rank > 0 || case_read_file(arguments->input, bytes, error),
                       error) &&
           ranks_share_text(ranks, bytes, error);
}

int report_failure(const Arguments *arguments, const Error *error) {
    if (arguments->ranks.rank == 0 && arguments->input && error->status == STATUS_BAD_INPUT) {
        console_say("error", "%s: %s",
                    strcmp(arguments->input, "-") == 0 ? "standard input" : arguments->input,
                    error->message);
    } else if (arguments->ranks.rank == 0) {
        console_say("error", "%s", error->message);
    }
    return (int)error->status;
}

Stem output_stem(const Arguments *arguments, const char *base) {
    return arguments->name ? stem_with(arguments->name, (Overrides){0})
                           : stem_with(base, arguments_overrides(arguments));
}

Destination case_destination(const Arguments *arguments) {
    return (Destination){
        .folder = arguments->folder ? arguments->folder : "out",
        .stem = output_stem(arguments, stem_of_path(arguments->input).text),
        .case_path = strcmp(arguments->input, "-") == 0 ? "/dev/stdin" : arguments->input,
    };
}
