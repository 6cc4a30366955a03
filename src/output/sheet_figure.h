// Figures of CSV files that are no whole solution: histories, slices and comparisons.
#pragma once

#include "data/sheet.h"
#include "output/figure.h"

typedef struct {
    const Sheet *sheet;
    const char *label;
} SheetSource;

// Draws the named columns of all sheets against t, or against the first coordinate that varies.
// With no names, it draws those of the first sheet. The case gives only the style.
bool save_sheets(Destination *destination, const char *tag, const Case *style,
                 const SheetSource *sources, int count, const TextList *names, Error *error);
