// WENO with the weights of Jiang and Shu (1996).
#include "reconstruct/kernels/batch.h"
#include "reconstruct/kernels/weights.h"

// For k <= 3, over a common denominator the weights are (q1, 2 q0) or (q1 q2, 6 q0 q2, 3 q0 q1).
// The offsets from the central candidate all carry q1, which is therefore multiplied in last.
KERNEL double blend(const Face *face) {
    const int k = face->k;
    if (k > 3) {
        return weighted_mean(face, classic_weights(face));
    }
    const Candidates candidates = face->candidates;
    const PerStencil d = linear_weights(k);
    const PerStencil q = product(k, indicators(face), indicators(face));
    double offsets = candidates.upwind;
    double weights = madd(d.of[1], q.of[0], q.of[1]);
    if (k == 3) {
        const double downwind = d.of[2] * q.of[0];
        offsets = madd(q.of[2], candidates.upwind, downwind * candidates.downwind);
        weights = madd(downwind, madd(d.of[1] / d.of[2], q.of[2], q.of[1]), q.of[1] * q.of[2]);
    }
    return madd(q.of[1], offsets / weights, candidates.central);
}

EXPORT_SCHEME(weno_js, 2, 5, USES_ETA)
