// Mapped WENO (Henrick, Aslam and Powers 2005): each Jiang-Shu weight w is drawn towards its
// optimal value d by g(w) = w (d + d^2 - 3 d w + w^2) / (d^2 + w (1 - 2 d)).
#include "reconstruct/kernels/batch.h"
#include "reconstruct/kernels/weights.h"

KERNEL double blend(const Face *face) {
    const int k = face->k;
    const PerStencil alpha = classic_weights(face);
    const double normaliser = 1 / total(k, alpha);
    PerStencil mapped = {{0}};
    PerStencil denominator = {{0}};
    FOR_UNROLLED (r, 0, k) {
        const double d = linear_weights(k).of[r] / total(k, linear_weights(k));
        const double w = alpha.of[r] * normaliser;
        mapped.of[r] = w * madd(w, w - 3 * d, d + d * d);
        denominator.of[r] = madd(w, 1 - 2 * d, d * d);
    }
    return weighted_mean(face, product(k, mapped, inverses(k, denominator)));
}

EXPORT_SCHEME(weno_m, 2, 5, USES_ETA)
