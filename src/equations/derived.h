// What can be drawn or written beside the fields of a flow.
#pragma once

#include "equations/equation.h"

extern const Derived gas_derived[], water_derived[];
