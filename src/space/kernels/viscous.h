// Viscous fluxes to fourth order. The flux F itself is found at the faces, from staggered
// differences. What the cells exchange is F - (second difference of F) / 24, whose differences are
// then those of F. A stage that is redone with the limiter drops to second order, which cannot
// undershoot at a jump.
#pragma once

#include "space/stage.h"

#define find_stresses ISA_NAME(find_stresses)
#define exchange_stresses ISA_NAME(exchange_stresses)

// F at the faces below a span.
void find_stresses(const Discretisation *d, const Stage *stage, int axis, Span span,
                   FaceGradients *gradients, FieldRow *stresses);

// From three rows of F, of which each points into a FieldRow.
void exchange_stresses(const Discretisation *d, const Stage *stage, const double *const rows[3],
                       int count, FieldRow *exchanged);
