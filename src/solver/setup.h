// Fills a new solver with its initial data, and finds what follows from them. All collective.
#pragma once

#include "time/stepper.h"

bool set_initial_data(Stepper *s, Error *error);

// Completes the state, and refuses it unless it is admissible.
bool accept_state(Stepper *s, Error *error);
