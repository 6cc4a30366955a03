// A validated case: everything that a run needs to know. docs/case-format.md describes the keys.
#pragma once

#include "base/text.h"
#include "data/table.h"
#include "problem/method.h"
#include "problem/problem.h"

typedef enum { FORMAT_CSV, FORMAT_PNG, FORMAT_SVG, FORMAT_PDF, FORMAT_HDF5, FORMAT_COUNT } Format;

enum {
    CASE_SIZE_LIMIT = 1 << 20,
    FRAME_LIMIT = 10000,
    SLICE_LIMIT = 32,
    ZOOM_LIMIT = 8,
    LEVEL_LIMIT = 200,
};

// The line, or in 3D the plane, on which coordinate `axis` equals `position`.
typedef struct {
    int axis;
    double position;
} Slice;

// A part of a figure. An empty range is chosen automatically.
typedef struct {
    Range range[MAX_AXES];
} Window;

typedef struct {
    bool format[FORMAT_COUNT];
    double every; // 0: the final time only
    int slice_count;
    Slice slices[SLICE_LIMIT];
    int field; // to draw; -1: all in 1D profiles, otherwise the first
    int level_count;
    bool levels_given; // otherwise spread over the data
    double levels[LEVEL_LIMIT];
    Window window;
    int zoom_count;
    Window zooms[ZOOM_LIMIT];
    bool color;
    bool diagnostics;
} OutputOptions;

typedef enum { REFERENCE_AUTO, REFERENCE_NONE, REFERENCE_FILE, REFERENCE_RUN } ReferenceKind;

// A solution at the final time that stands in for the exact one.
typedef struct {
    Table table;
    char name[128];
    double doubt; // its own L1 error, roughly; 0 if not known
} Reference;

typedef struct {
    Problem problem;
    Method method;

    int definition_count;
    Definition definitions[DEFINITION_LIMIT]; // the parameters, and what the equation names
    StateList exact;                          // count 0: none given
    bool find_exact;

    ReferenceKind reference_kind;
    TextList reference_settings; // the path, or the run's overrides
    const Reference *reference;  // NULL until whoever runs the case has found it

    OutputOptions output;
    Text description;
    TextList warnings;      // about how it is written
    Text earlier;           // of a resumed run: the methods that it had before, and until when
    Text json, pretty_json; // with every default filled in; the first on one line
} Case;

// "KEY=VALUE" strings.
typedef struct {
    int count;
    const char *const *items;
    const char *folder; // that the paths in the case itself are relative to; NULL: the working one
} Overrides;

// Reads a file, or standard input for "-".
bool case_read_file(const char *path, Text *bytes, Error *error);

// For a case that we have stored, which filling in has made longer than the limit may allow.
bool case_parse_stored(const Text *json, Overrides overrides, Case **result, Error *error);
bool case_parse(const Text *bytes, Overrides overrides, Case **result, Error *error);
void case_free(Case *c);

PRINTF_LIKE(2) void case_warn(Case *c, const char *format, ...);

// One row of the key table.
typedef struct {
    const char *name;
    const char *help;
    bool fixed;           // defines the stored state, so a resumed run cannot change it
    bool defines_problem; // rather than the way to solve it
} KeyInfo;

// False past the last key.
bool case_key(int index, KeyInfo *info);

// The row of the table that an override's key falls under: "ic" for "IC.left.rho=2".
bool case_key_of_override(const char *override, KeyInfo *info);

bool overrides_key(Overrides overrides, const char *key);

const char *format_name(Format format);
