// Takes a solver to the end of its case, with progress, numbered outputs and signals on the way.
#pragma once

#include "cli/commands.h"

// From now on SIGINT, SIGTERM and SIGUSR1 stop drive() after the step that it is in.
void catch_stop_signals(void);

// Collective. Returns the exit status.
int drive(const Arguments *arguments, Solver *solver, Destination *destination);
