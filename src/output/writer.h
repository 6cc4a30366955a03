// Writes a solver's present state in the case's formats. Collective.
#pragma once

#include "output/destination.h"
#include "solution/norms.h"

// The errors against the exact solution, where that is known.
typedef struct {
    bool known[MAX_FIELDS];
    Norms norms[MAX_FIELDS];
} Errors;

// STEM.csv and its kin. Rank 0 gets the errors.
bool write_final_state(Destination *destination, Solution solution, Errors *errors, Error *error);

// STEM.0000.csv and so on.
bool write_frame(Destination *destination, Solution solution, int frame, Error *error);

// STEM.last-good.csv and so on; at least the CSV, even if the case asks for no files.
bool write_last_good_state(Destination *destination, Solution solution, Error *error);

// STEM.interrupted.h5, or without HDF5 STEM.interrupted.csv. It is the first leading file.
bool write_interrupted_state(Destination *destination, Solution solution, Error *error);
