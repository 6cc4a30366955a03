// ENO (Harten, Engquist, Osher and Chakravarthy 1987): the stencil grows upwind only where that
// difference is strictly smaller.
#include "reconstruct/kernels/batch.h"

// After m - 1 steps, r of them downwind, the m-th differences from k - 1 - m + r on are compared. A
// tie goes towards the upwind-biased stencil, or an exact sawtooth would grow.
KERNEL double choose_wide(int k, const Differences *table) {
    double downwind_steps = 0;
    FOR_UNROLLED (m, 1, k) {
        double next = 0;
        FOR_UNROLLED (r, 0, m) {
            const double upwind = fabs(table->of[m][k - 1 - m + r]);
            const double downwind = fabs(table->of[m][k - m + r]);
            const double steps =
                (2 * r + 1 >= m ? upwind <= downwind : upwind < downwind) ? r : r + 1;
            next = r == 0 || downwind_steps == r ? steps : next;
        }
        downwind_steps = next;
    }
    double value = wide_candidate(k, 0, table);
    FOR_UNROLLED (r, 1, k) {
        const double candidate = wide_candidate(k, r, table);
        value = downwind_steps == r ? candidate : value;
    }
    return value;
}

KERNEL double blend(const Face *face) {
    const int k = face->k;
    if (k > 3) {
        return choose_wide(k, &face->table);
    }
    const Stencil s = face->s;
    const Candidates candidates = face->candidates;
    const bool upwind = fabs(s.d1) < fabs(s.d2);
    const double if_upwind = k == 2 || fabs(s.s0) < fabs(s.s1) ? candidates.upwind : 0;
    // On an exact sawtooth every comparison ties, and the most downwind stencil would amplify it.
    const bool sawtooth = fabs(s.s1 + s.s2) + fabs(s.s1 + s.s0) == 0;
    const bool central = fabs(s.s1) < fabs(s.s2);
    const double if_downwind = k == 2 || (central | sawtooth) ? 0 : candidates.downwind;
    return candidates.central + (upwind ? if_upwind : if_downwind);
}

EXPORT_SCHEME(eno, 2, 5, USES_ETA)
