// The exact solution of a case at one time, given or found automatically.
#pragma once

#include "case/case.h"
#include "exact/burgers.h"
#include "exact/tube.h"

typedef enum {
    EXACT_NONE,
    EXACT_FORMULAS,
    EXACT_ADVECTION,
    EXACT_BURGERS,
    EXACT_TUBE,
    EXACT_REFERENCE
} ExactKind;

typedef struct {
    ExactKind kind;
    bool known[MAX_FIELDS];
    const Case *c;
    double t;
    const StateList *formulas;
    BurgersSolution *burgers;
    Tube tube;
    double *on_grid; // the fields at each point of the output grid; NULL if they are not kept
} Exact;

// The kind is EXACT_NONE unless the solution is known at every point of the grid.
Exact exact_at(const Case *c, double t);
// "exact" or "reference", for columns and legends.
const char *exact_word(const Exact *exact);
void exact_free(Exact *exact);

// Fields that are not known at this place become NaN.
void exact_sample(const Exact *exact, const double position[MAX_AXES], double *primitive);

// Fails if the case's own `exact` formulas cannot be evaluated on the grid at the final time.
bool exact_check(const Case *c, Error *error);
