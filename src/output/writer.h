// Writes a solver's present state in the case's formats. Collective.
#pragma once

#include "output/animation.h"
#include "output/destination.h"
#include "solution/norms.h"

// STEM.csv and its kin. Rank 0 gets the errors.
bool write_final_state(Destination *destination, Solution solution, Errors *errors, Error *error);

// STEM.0000.csv and so on, and a frame of the animation.
bool write_frame(Destination *destination, Solution solution, int frame, Animation *animation,
                 Error *error);

// STEM.last-good.csv and so on; at least the CSV, even if the case asks for no files.
bool write_last_good_state(Destination *destination, Solution solution, Error *error);

// STEM.interrupted.h5, or without HDF5 STEM.interrupted.csv. It is the first leading file.
bool write_interrupted_state(Destination *destination, Solution solution, Error *error);
