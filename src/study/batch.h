// Carries out many runs side by side, one thread each, so that their times compare.
#pragma once

#include "study/study.h"

typedef struct {
    int threads; // 0: one for each core

    // Called, by one thread at a time, with the share of the work that is done. May be NULL.
    void (*on_progress)(double fraction, double seconds);
} BatchOptions;

// Reorders `runs`. A run that breaks down keeps its error; any other failure fails the batch.
bool batch_run(Run **runs, int count, BatchOptions options, Error *error);
