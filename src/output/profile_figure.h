// Figures of the solution along a line: the whole of a 1D grid, or a slice of a 2D one.
#pragma once

#include "exact/exact.h"
#include "output/figure.h"
#include "solution/solution.h"

// A panel for each field, over the exact solution.
bool save_profiles(Destination *destination, const char *tag, Solution solution, const Exact *exact,
                   Slice slice, const char *details, Error *error);

// Adds a panel for one field. The window's second range, if any, is that of the values.
Panel *add_profile_panel(LineFigure *figure, const Case *c, Slice slice, int field, Window window);

// The window of the case's overview panels.
Window profile_window(const Case *c, Slice slice);

void add_exact_curve(Panel *panel, const Exact *exact, Slice slice, int field);
void add_solution_curve(Panel *panel, Pen pen, Solution solution, Slice slice, int field);

Label exact_label(const Exact *exact);
