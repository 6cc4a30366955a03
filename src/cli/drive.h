// Takes a solver to the end of its case, with progress, numbered outputs and signals on the way.
#pragma once

#include "cli/commands.h"

// Collective. Returns the exit status.
int drive(const Arguments *arguments, const Case *c, Solver *solver, Destination *destination);
