// Gives every run of a study something to be measured against. Runs of one problem share it.
#pragma once

#include "study/batch.h"

// Finds the references that the runs name, and a default one where there is no exact solution.
bool find_yardsticks(Study *study, BatchOptions options, Error *error);

// After the runs: lines for the user on default references, and how far they can be trusted.
void note_yardsticks(const Study *study, Text *notes);

// "the exact solution", or the reference's name.
const char *yardstick_name(const Study *study);
