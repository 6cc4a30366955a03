// Mapped WENO (Henrick, Aslam and Powers 2005): each Jiang-Shu weight w is drawn towards its
// optimal value d by g(w) = w (d + d^2 - 3 d w + w^2) / (d^2 + w (1 - 2 d)).
#include "reconstruct/kernels/batch.h"
#include "reconstruct/kernels/weights.h"

KERNEL double blend(int k, Tuning tuning, Stencil s, Candidates candidates) {
    PerStencil alpha = cofactors(k, squared_indicators(k, tuning.epsilon, s));
    UNROLLED
    for (int r = 0; r < k; r++) {
        alpha.of[r] *= linear_weights(k).of[r];
    }
    const double normaliser = 1 / total(k, alpha);
    PerStencil mapped;
    PerStencil denominator;
    UNROLLED
    for (int r = 0; r < k; r++) {
        const double d = linear_weights(k).of[r] / total(k, linear_weights(k));
        const double w = alpha.of[r] * normaliser;
        mapped.of[r] = w * madd(w, w - 3 * d, d + d * d);
        denominator.of[r] = madd(w, 1 - 2 * d, d * d);
    }
    const PerStencil others = cofactors(k, denominator);
    UNROLLED
    for (int r = 0; r < k; r++) {
        mapped.of[r] *= others.of[r];
    }
    return weighted_mean(k, mapped, candidates);
}

EXPORT_RECONSTRUCTION(weno_m)
