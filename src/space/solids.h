// Obstacles. A solid cell holds NaN, so nothing can read it unnoticed. Each face near one gets a
// stencil of its own, with mirror images in place of the cells beyond the solid's face.
#pragma once

#include "space/space.h"

// The arrays of Space.solids, each 1 or 0. A cell is near if the stencil of a face below it, or the
// search for shocks there, meets a solid.
enum { IS_SOLID, IS_NEAR, SOLID_FLAGS };

// Collective. Fails if no fluid is left.
bool find_solids(Space *s, bool *any, Error *error);

// Takes the next run of fluid cells off the front of `rest`. False if there is none.
bool next_fluid(const Discretisation *d, Span *rest, Span *fluid);

bool any_flag(const Discretisation *d, int flag, double value, Span span);
void clear_solids(const Discretisation *d, const Fields *fields, Span span);

// For the faces below a span of at most CHUNK cells: their stencils' columns, CHUNK apart.
void gather_stencils(const Discretisation *d, const Stage *stage, int axis, Span span,
                     FieldRow *columns);
// Their jumps, as find_shocks() gives them before its limit. Uses the columns as scratch space.
void shocks_near_solids(const Discretisation *d, const Stage *stage, int axis, Span span,
                        FieldRow *columns, double *shocks);
// Stops all but the pressure on those that are a solid's.
void seal_solids(const Discretisation *d, int axis, Span span, double *flux);
