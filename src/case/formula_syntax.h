// Reads a formula as people type it, and refuses what muparser would silently misread.
#pragma once

#include "base/text.h"
#include "case/formula.h"

typedef struct {
    bool literal;   // the whole formula is one number
    bool parameter; // dx, dy or gamma
    bool variable;  // x, y, t or a field
    bool time;
} FormulaUses;

// Writes the formula in muparser's spelling.
bool formula_translate(const char *text, const Scope *scope, Text *expression, FormulaUses *uses,
                       Error *error);
