// TENO (Fu, Hu and Adams, J. Comput. Phys. 305, 2016): a stencil has its optimal weight, unless its
// share of (1 + tau / (beta + epsilon))^6 is below a threshold. Then it has none.
#include "reconstruct/kernels/weights.h"

#define THRESHOLD 1e-5

KERNEL double blend(const Face *face) {
    PerStencil gamma = z_factors(3, indicators(face));
    PerStencil alpha = linear_weights(3);
    const double over_total = 1 / total(3, gamma); // so that the sixth power cannot overflow
    FOR_UNROLLED (r, 0, 3) {
        const double ratio = gamma.of[r] * over_total;
        gamma.of[r] = (ratio * ratio * ratio) * (ratio * ratio * ratio);
    }
    FOR_UNROLLED (r, 0, 3) {
        alpha.of[r] = gamma.of[r] < THRESHOLD * total(3, gamma) ? 0 : alpha.of[r];
    }
    return weighted_mean(face, alpha);
}

EXPORT_SCHEME(teno, 3, 3, 0)
