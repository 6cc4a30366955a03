// STEM.history.csv: totals, extremes and probes against time. Start from {0}.
#pragma once

#include "output/destination.h"
#include "solution/solution.h"

typedef struct {
    Text csv;            // on rank 0
    double t, dt;        // of the last step
    double next_t;       // from which the next row is due
    bool begun, pending; // pending: the last step has no row

} History;

// For a resumed run: takes over the rows of an earlier history, up to time t.
void history_inherit(History *history, const Case *c, const char *path, double t);

// Collective. Call it at the start and after each step; it adds a row if one is due, or if `last`.
void history_note(History *history, Solution solution, bool last);

// On rank 0: the CSV, and a figure of it.
bool history_save(const History *history, Destination *destination, const Case *c, Error *error);
