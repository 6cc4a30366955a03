// What the program prints on standard output.
#pragma once

#include "output/summary.h"

void print_help(void);
void print_version(void);
void print_report(Solution solution, const Ending *ending, const Destination *destination);

// "wrote A, B, ...", shortened if there are many.
void print_files(FILE *stream, const Destination *destination);
