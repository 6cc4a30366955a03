// WENO-Z (Borges, Carmona, Costa and Don 2008; for k = 2, Don and Borges 2013):
// alpha = d (1 + (tau / (beta + epsilon))^p), with tau the gap between the two outer betas.
#include "reconstruct/kernels/batch.h"
#include "reconstruct/kernels/weights.h"

KERNEL double blend(int k, Tuning tuning, Stencil s, Candidates candidates) {
    const PerStencil beta = indicators(k, tuning.epsilon, s);
    const PerStencil others = cofactors(k, beta);
    const double tau_over_product = fabs(beta.of[0] - beta.of[k - 1]) / (beta.of[0] * others.of[0]);
    // The power enters as factors of the ratio or of 1, so that the loop has no branch.
    const double second = tuning.power >= 2;
    const double third = tuning.power >= 3;
    PerStencil alpha;
    UNROLLED
    for (int r = 0; r < k; r++) {
        const double ratio = tau_over_product * others.of[r];
        const double power =
            ratio * madd(second, ratio, 1 - second) * madd(third, ratio, 1 - third);
        const double d = linear_weights(k).of[r];
        alpha.of[r] = madd(d, power, d);
    }
    return weighted_mean(k, alpha, candidates);
}

EXPORT_RECONSTRUCTION(weno_z)
