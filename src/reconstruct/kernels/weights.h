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

// beta + epsilon, up to a common factor. k = 2: beta = D^2. k = 3: Jiang and Shu's
// 13/12 S^2 + (slope at the centre)^2 is 4/3 (S^2 + 3/4 Dl Dr), where Dl and Dr are the differences
// that the stencil's parabola has on the two sides of cell c.
KERNEL PerStencil indicators(int k, double epsilon, Stencil s) {
    if (k == 2) {
        return (PerStencil){{madd(s.d1, s.d1, epsilon), madd(s.d2, s.d2, epsilon)}};
    }
    const double least = 0.75 * epsilon;
    return (PerStencil){{
        madd(s.s0, s.s0, madd(0.75 * s.d1, s.d1 + s.s0, least)),
        madd(s.s1, s.s1, madd(0.75 * s.d1, s.d2, least)),
        madd(s.s2, s.s2, madd(0.75 * s.d2, s.d2 - s.s2, least)),
    }};
}

// 1 / x over the common denominator: for each stencil, the product of the others.
KERNEL PerStencil cofactors(int k, PerStencil x) {
    if (k == 2) {
        return (PerStencil){{x.of[1], x.of[0]}};
    }
    return (PerStencil){{x.of[1] * x.of[2], x.of[0] * x.of[2], x.of[0] * x.of[1]}};
}

// Jiang and Shu's weights are d / (beta + epsilon)^2. These are the denominators.
KERNEL PerStencil squared_indicators(int k, double epsilon, Stencil s) {
    const PerStencil beta = indicators(k, epsilon, s);
    return (PerStencil){
        {beta.of[0] * beta.of[0], beta.of[1] * beta.of[1], beta.of[2] * beta.of[2]}};
}

KERNEL double total(int k, PerStencil x) {
    return k == 2 ? x.of[0] + x.of[1] : x.of[0] + x.of[1] + x.of[2];
}

KERNEL double weighted_mean(int k, PerStencil alpha, Candidates candidates) {
    double sum = alpha.of[0] * candidates.upwind;
    if (k == 3) {
        sum = madd(alpha.of[2], candidates.downwind, sum);
    }
    return candidates.central + sum / total(k, alpha);
}
