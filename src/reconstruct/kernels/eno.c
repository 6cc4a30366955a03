// ENO (Harten, Engquist, Osher and Chakravarthy 1987): the stencil grows upwind only where that
// difference is strictly smaller.
#include "reconstruct/kernels/batch.h"

KERNEL double blend(int k, Tuning tuning, Stencil s, Candidates candidates) {
    (void)tuning;
    const bool upwind = fabs(s.d1) < fabs(s.d2);
    const double if_upwind = k == 2 || fabs(s.s0) < fabs(s.s1) ? candidates.upwind : 0;
    // On an exact sawtooth every comparison ties, and the most downwind stencil would amplify it.
    const bool sawtooth = fabs(s.s1 + s.s2) + fabs(s.s1 + s.s0) == 0;
    const bool central = fabs(s.s1) < fabs(s.s2);
    const double if_downwind = k == 2 || (central | sawtooth) ? 0 : candidates.downwind;
    return candidates.central + (upwind ? if_upwind : if_downwind);
}

EXPORT_RECONSTRUCTION(eno)
