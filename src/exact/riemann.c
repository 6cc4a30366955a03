#include "exact/riemann.h"

#include <math.h>

static double sound_speed(double gamma, Gas gas) {
    return sqrt(gamma * gas.p / gas.rho);
}

// The change of velocity across the wave that brings `gas` to pressure p.
static double velocity_change(double gamma, Gas gas, double p) {
    if (p > gas.p) {
        return (p - gas.p) * sqrt(2 / (gas.rho * ((gamma + 1) * p + (gamma - 1) * gas.p)));
    }
    return 2 * sound_speed(gamma, gas) / (gamma - 1) *
           (pow(p / gas.p, (gamma - 1) / (2 * gamma)) - 1);
}

// Increases with p, and vanishes at the star pressure.
static double mismatch(double gamma, Gas left, Gas right, double p) {
    return velocity_change(gamma, left, p) + velocity_change(gamma, right, p) + (right.u - left.u);
}

// Bisection runs once for a solution, and cannot fail.
static double star_pressure(double gamma, Gas left, Gas right) {
    if (mismatch(gamma, left, right, 0) >= 0) {
        return 0;
    }
    double low = 0;
    double high = fmax(left.p, right.p);
    while (mismatch(gamma, left, right, high) < 0) {
        high *= 2;
    }
    for (;;) {
        const double middle = 0.5 * (low + high);
        if (!(low < middle && middle < high)) {
            return high;
        }
        *(mismatch(gamma, left, right, middle) < 0 ? &low : &high) = middle;
    }
}

static double star_density(double gamma, Gas gas, double p) {
    const double ratio = p / gas.p;
    const double mu = (gamma - 1) / (gamma + 1);
    return gas.rho * (ratio > 1 ? (ratio + mu) / (mu * ratio + 1) : pow(ratio, 1 / gamma));
}

Riemann riemann_solve(double gamma, Gas left, Gas right) {
    const double p = star_pressure(gamma, left, right);
    const double u_left = left.u - velocity_change(gamma, left, p);
    const double u_right = right.u + velocity_change(gamma, right, p);
    const double u = 0.5 * (u_left + u_right);
    return (Riemann){
        .gamma = gamma,
        .outer = {left, right},
        .star = {{star_density(gamma, left, p), p > 0 ? u : u_left, p},
                 {star_density(gamma, right, p), p > 0 ? u : u_right, p}},
    };
}

// The right wave is the mirror image of a left one, so only that is written out.
static Gas mirrored(Gas gas) {
    return (Gas){gas.rho, -gas.u, gas.p};
}

static double left_front(double gamma, Gas outer, Gas star) {
    const double strength = fmax(star.p / outer.p, 1); // 1: the head of a rarefaction
    return outer.u -
           sound_speed(gamma, outer) * sqrt(((gamma + 1) * strength + gamma - 1) / (2 * gamma));
}

static Gas sample_left_wave(double gamma, Gas outer, Gas star, double speed) {
    if (speed <= left_front(gamma, outer, star)) {
        return outer;
    }
    const double c_outer = sound_speed(gamma, outer);
    const double c_star = c_outer * pow(star.p / outer.p, (gamma - 1) / (2 * gamma));
    if (star.p > outer.p || speed >= star.u - c_star) {
        return star;
    }
    const double c = fmax(0, (2 * c_outer + (gamma - 1) * (outer.u - speed)) / (gamma + 1));
    const double rho = outer.rho * pow(c / c_outer, 2 / (gamma - 1));
    return (Gas){rho, speed + c, rho * c * c / gamma};
}

Gas riemann_sample(const Riemann *riemann, double speed) {
    const Gas *outer = riemann->outer;
    const Gas *star = riemann->star;
    if (speed <= star[0].u) {
        return sample_left_wave(riemann->gamma, outer[0], star[0], speed);
    }
    if (speed >= star[1].u) {
        return mirrored(
            sample_left_wave(riemann->gamma, mirrored(outer[1]), mirrored(star[1]), -speed));
    }
    return (Gas){0, speed, 0}; // in the vacuum, the velocity that joins the two fans
}

Range riemann_fronts(const Riemann *riemann) {
    return (Range){
        left_front(riemann->gamma, riemann->outer[0], riemann->star[0]),
        -left_front(riemann->gamma, mirrored(riemann->outer[1]), mirrored(riemann->star[1])),
    };
}
