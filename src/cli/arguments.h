// The command line.
#pragma once

#include "study/table.h"

typedef enum {
    COMMAND_CONVERGE,
    COMMAND_COMPARE,
    COMMAND_CHECK,
    COMMAND_RESUME,
    COMMAND_SPECTRUM,
    COMMAND_RUN, // has no word
    COMMAND_HELP,
    COMMAND_VERSION,
} Command;

typedef struct {
    Command command;
    const char *program;
    const char *input;       // the case or the snapshot
    char input_folder[4096]; // empty for the working one
    int override_count;
    const char *overrides[VARIABLE_LIMIT + 3]; // a command may add some
    const char *folder;                        // NULL: the command's default
    const char *name;                          // NULL: from the input and the overrides
    int threads;                               // 0: automatic
    bool json, quiet;
    TableStyle table_style;
    Ranks ranks;
} Arguments;

bool arguments_parse(int count, char *const words[], Arguments *arguments, Error *error);

static inline Overrides arguments_overrides(const Arguments *arguments) {
    return (Overrides){arguments->override_count, arguments->overrides,
                       *arguments->input_folder ? arguments->input_folder : NULL};
}

static inline bool arguments_override(const Arguments *arguments, const char *key) {
    return overrides_key(arguments_overrides(arguments), key);
}
