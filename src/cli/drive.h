// Takes a solver to the end of its case, with progress, numbered outputs and signals on the way.
#pragma once

#include "cli/commands.h"

// Collective. Returns the exit status. `earlier` is where a resumed run wrote before, or NULL.
int drive(const Arguments *arguments, const Case *c, Solver *solver, Destination *destination,
          const Destination *earlier);
