// The trivial basis, in which each conserved quantity is reconstructed by itself.
#pragma once

#include "equations/equation.h"

extern const Bases ISA_NAME(scalar_1d), ISA_NAME(scalar_2d), ISA_NAME(scalar_3d),
    ISA_NAME(three_components_1d), ISA_NAME(four_components_2d), ISA_NAME(five_components_3d);
