// Where output goes. Each file is written under a hidden name and renamed once it is whole.
#pragma once

#include "output/stem.h"

#include <stdio.h>

typedef struct {
    const char *folder;
    Stem stem;
    const char *case_path; // never replaced; may be NULL
    bool leading;          // files written now are the final-time fields, and are listed first
    TextList leading_files, other_files;
    Error figure_error;   // the first; STATUS_OK if none
    Text inherited_grids; // that the XDMF file starts with
    double own_from;      // the time until which those last
    Text frames;          // the summary's entries so far
    bool indexed;         // the XDMF file, which is written again and again, is listed
} Destination;

typedef struct {
    FILE *stream;
    Text path;
    Text target;    // the path, with a symbolic link followed
    Text temporary; // the target itself for a device or a pipe, which cannot be replaced
    bool unlisted;
} OutputFile;

// FOLDER/STEM followed by the suffix.
void destination_path(const Destination *destination, const char *suffix, Text *path);

// Makes the folder, and finds out now whether the final files could be written.
bool destination_check(const Destination *destination, const OutputOptions *options, Error *error);
TextList destination_files(const Destination *destination);
// Removes numbered outputs after the last one, in the formats that these options write. Returns how
// many.
int remove_later_frames(const Destination *destination, const OutputOptions *options, int last);
void destination_free(Destination *destination);

bool file_begin(const Destination *destination, const char *suffix, OutputFile *file, Error *error);

// Follows every successful file_begin(). Gives the file its name if `ok`, or else removes it.
bool file_end(Destination *destination, OutputFile *file, bool ok, Error *error);

// Sets the error to "cannot write PATH", with the cause that this errno names.
bool file_fail(const OutputFile *file, int cause, Error *error);

bool write_text_file(Destination *destination, const char *suffix, const Text *text, Error *error);

// Whether the options ask for any file.
bool wants_files(const OutputOptions *options);

// ".TAG.EXTENSION", or without a tag ".EXTENSION".
typedef struct {
    char text[128];
} Suffix;

Suffix suffix_of(const char *tag, const char *extension);
const char *format_extension(Format format);

bool figures_succeeded(const Destination *destination, Error *error);
