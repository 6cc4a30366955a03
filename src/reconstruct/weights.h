// What the WENO variants share. Source: G.-S. Jiang and C.-W. Shu, J. Comput. Phys. 126 (1996).
#pragma once

#include "reconstruct/candidates.h"

// One number for each candidate, the most upwind first.
typedef struct {
    double of[3];
} PerStencil;

// The optimal weights d, up to a common factor.
KERNEL PerStencil linear_weights(int k) {
    return k == 2 ? (PerStencil){{1, 2}} : (PerStencil){{1, 6, 3}};
}

// The smoothness indicators are kept multiplied by this, which saves their factor 1/4.
KERNEL double indicator_scale(int k) {
    return k == 2 ? 1 : 4;
}

// beta + epsilon. k = 2: beta = D^2. k = 3: beta = 13/12 S^2 + 1/4 (2 dx slope at the centre)^2.
KERNEL PerStencil indicators(int k, double epsilon, Stencil s) {
    const double floor = indicator_scale(k) * epsilon;
    if (k == 2) {
        return (PerStencil){{madd(s.d1, s.d1, floor), madd(s.d2, s.d2, floor)}};
    }
    const double slope[3] = {madd(3, s.d1, -s.d0), s.d1 + s.d2, madd(3, s.d2, -s.d3)};
    const double bend[3] = {s.s0, s.s1, s.s2};
    PerStencil beta;
    UNROLLED
    for (int r = 0; r < 3; r++) {
        beta.of[r] = madd(13.0 / 3, bend[r] * bend[r], madd(slope[r], slope[r], floor));
    }
    return beta;
}

// 1 / x over the common denominator: for each stencil, the product of the others.
KERNEL PerStencil cofactors(int k, PerStencil x) {
    if (k == 2) {
        return (PerStencil){{x.of[1], x.of[0]}};
    }
    return (PerStencil){{x.of[1] * x.of[2], x.of[0] * x.of[2], x.of[0] * x.of[1]}};
}

// alpha = d / (beta + epsilon)^2, up to a common factor.
KERNEL PerStencil jiang_shu_weights(int k, double epsilon, Stencil s) {
    PerStencil alpha = cofactors(k, indicators(k, epsilon, s));
    UNROLLED
    for (int r = 0; r < k; r++) {
        alpha.of[r] *= linear_weights(k).of[r] * alpha.of[r];
    }
    return alpha;
}

KERNEL double total(int k, PerStencil x) {
    return k == 2 ? x.of[0] + x.of[1] : x.of[0] + x.of[1] + x.of[2];
}

KERNEL double weighted_mean(int k, PerStencil alpha, Candidates candidates) {
    double sum = alpha.of[0] * candidates.value[0];
    UNROLLED
    for (int r = 1; r < k; r++) {
        sum = madd(alpha.of[r], candidates.value[r], sum);
    }
    return sum / total(k, alpha);
}
