// The summary of a finished run, as one line of JSON.
#pragma once

#include "output/writer.h"

// Also writes it to STEM.summary.json, unless the case asks for no files.
bool summarise(Destination *destination, const Solver *solver, const Errors *errors, Text *json,
               Error *error);
