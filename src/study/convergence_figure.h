// Log-log plots of error against N or another number, with reference slopes, and of error against
// cost.
#pragma once

#include "output/destination.h"
#include "study/study.h"

bool save_convergence_figure(Destination *destination, const Study *study, Error *error);
