// The quantities that viscosity acts on, for the whole block and its ghosts. The other fluxes see
// every wall as one that slips; only these know better.
#pragma once

#include "space/space.h"

// Fills Space.diffused from a state whose ghosts are filled.
void find_diffused(const Space *s, const Fields *state, double t);

// Collective. Its ends are NaN if the viscosity is anywhere.
Range diffusivity_range(const Space *s, const Fields *state);
