// ENO (Harten, Engquist, Osher and Chakravarthy 1987): the stencil grows upwind only where that
// difference is strictly smaller.
#include "reconstruct/batch.h"

KERNEL double blend(int k, Tuning tuning, Stencil s, Candidates candidates) {
    (void)tuning;
    const double first = candidates.value[0];
    const double second = candidates.value[1];
    const double third = candidates.value[2];
    const bool upwind = fabs(s.d1) < fabs(s.d2);
    if (k == 2) {
        return upwind ? first : second;
    }
    const double from_upwind = fabs(s.s0) < fabs(s.s1) ? first : second;
    const double from_downwind = fabs(s.s1) < fabs(s.s2) ? second : third;
    return upwind ? from_upwind : from_downwind;
}

EXPORT_RECONSTRUCTION(eno)
