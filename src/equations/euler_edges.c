// Ghost states of a gas that take more than a copy: at a wall under gravity, and at an open side.
#include "equations/euler.h"
#include "equations/riemann.h"

// Per cell, outwards, at the wall: second order from the three cells inside. It is limited, and 0
// where they show a jump or an extremum.
static double outward_slope(const double *inside) {
    const double near = inside[0] - inside[1];
    const double far = inside[1] - inside[2];
    const double slope = 2 * near - far;
    return slope * near > 0 && near * far > 0 ? copysign(fmin(fabs(slope), 2 * fabs(far)), near)
                                              : 0;
}

// 1 for a stratification that the grid resolves; 0 for one that changes e-fold within a cell.
static double resolved(double change) {
    return fmax(0, fmin(2 - 2 * fabs(change), 1));
}

// A mirror image has the even part of a profile. This adds the odd part: of ln rho from its slope,
// and of ln p from hydrostatic balance, d ln p = rho a dx / p, by the midpoint rule.
void euler_stratify(const Physics *physics, int ghosts, const double *push, Vector *primitives) {
    const int pressure = physics->axes + 1;
    double rise[MAX_GHOSTS] = {0};
    double log_rho[MAX_GHOSTS] = {0};
    for (int depth = 0; depth < ghosts; depth++) {
        rise[depth] = push[depth] / primitives[depth].of[pressure];
        log_rho[depth] = log(primitives[depth].of[0] / primitives[0].of[0]);
    }
    const double rise_slope = outward_slope(rise);
    const double rho_slope = outward_slope(log_rho);
    if (!(fabs(rise[0] + rise_slope / 2) > fabs(rise_slope) / 2)) {
        return; // the force vanishes at the wall, so the mirror image is right
    }
    double across = 0; // from the last cell's inner face to the image of that face
    for (int depth = 0; depth < ghosts; depth++) {
        const double distance = 2 * depth + 1;
        const double pair = (2 * rise[depth] + distance * rise_slope) * resolved(rise[depth]);
        primitives[depth].of[0] *= exp(distance * rho_slope * resolved(rho_slope));
        primitives[depth].of[pressure] *= exp(across + pair / 2);
        across += pair;
    }
}

// The Riemann problem between the two states, at the side itself. Unlike linearised invariants,
// this lets a shock of any strength leave.
Vector euler_meet(const Physics *physics, int side, Vector inside, Vector far) {
    const int normal = 1 + side / 2;
    const int pressure = physics->axes + 1;
    const double outward = side_outward(side);
    const Riemann riemann = riemann_solve(
        physics->gamma, (GasState){inside.of[0], outward * inside.of[normal], inside.of[pressure]},
        (GasState){far.of[0], outward * far.of[normal], far.of[pressure]});
    const GasState gas = riemann_sample(&riemann, 0);
    if (!(gas.rho > 0 && gas.p > 0)) {
        return inside; // a vacuum
    }
    Vector met = riemann.star[0].u >= 0 ? inside : far; // for the velocity along the side
    met.of[0] = gas.rho;
    met.of[normal] = outward * gas.u;
    met.of[pressure] = gas.p;
    return met;
}
