// The trivial basis, in which each conserved quantity is reconstructed by itself.
#pragma once

#include "equations/equation.h"

extern const Basis ISA_NAME(one_component_x), ISA_NAME(one_component_y), ISA_NAME(three_components),
    ISA_NAME(four_components_x), ISA_NAME(four_components_y);
