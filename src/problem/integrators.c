#include "problem/integrators.h"

#include "base/common.h"

// clang-format off
const Integrator integrators[] = {
    // Shu and Osher, J. Comput. Phys. 77 (1988).
    {"SSP-RK3", .order = 3, .usual_cfl = 0.4, .largest_cfl = 1, .registers = 3, .stage_count = 3, {
        // out time weight   carry step share    recall
        {1,    0,   1,       1,    1,   1.0 / 6, {0}},
        {2,    1,   0.25,    1,    1,   1.0 / 6, {0}},
        {1,    0.5, 2.0 / 3, 1,    1,   2.0 / 3, {0}},
    }},
};
// clang-format on

const int integrator_count = COUNT_OF(integrators);
