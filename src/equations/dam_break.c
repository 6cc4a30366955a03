#include "equations/dam_break.h"

// The change of velocity across the wave that brings the water to depth h.
static double velocity_change(double g, Water water, double h) {
    return h > water.h ? (h - water.h) * sqrt(0.5 * g * (1 / h + 1 / water.h))
                       : 2 * (sqrt(g * h) - sqrt(g * water.h));
}

DamBreak dam_break_solve(double g, Water left, Water right) {
    const double edges[] = {left.u + 2 * sqrt(g * left.h), right.u - 2 * sqrt(g * right.h)};
    if (left.h == 0 || right.h == 0 || edges[0] <= edges[1]) {
        return (DamBreak){g, {left, right}, {{0, edges[left.h == 0]}, {0, edges[right.h > 0]}}};
    }
    // The depth between two fans is an upper bound.
    Range h = {0, pow((edges[0] - edges[1]) / 4, 2) / g};
    while (range_length(h) > 1e-15 * h.high + 1e-300) {
        const double middle = 0.5 * (h.low + h.high);
        *(velocity_change(g, left, middle) + velocity_change(g, right, middle) > left.u - right.u
              ? &h.high
              : &h.low) = middle;
    }
    const Water star = {h.high, 0.5 * ((left.u - velocity_change(g, left, h.high)) +
                                       (right.u + velocity_change(g, right, h.high)))};
    return (DamBreak){g, {left, right}, {star, star}};
}

// The right wave is the mirror image of a left one, so only that is written out.
static Water mirrored(Water water) {
    return (Water){water.h, -water.u};
}

static double left_front(double g, Water outer, Water star) {
    const double h = fmax(star.h, outer.h);
    return outer.h > 0 ? outer.u - sqrt(0.5 * g * (h + outer.h) * (h / outer.h)) : star.u;
}

static Water sample_left_wave(double g, Water outer, Water star, double speed) {
    if (speed <= left_front(g, outer, star)) {
        return outer;
    }
    if (star.h > outer.h || speed >= star.u - sqrt(g * star.h)) {
        return star;
    }
    const double c = (outer.u + 2 * sqrt(g * outer.h) - speed) / 3;
    return (Water){c * c / g, speed + c};
}

Water dam_break_sample(const DamBreak *dam, double speed) {
    const Water water = speed <= dam->star[0].u
                            ? sample_left_wave(dam->g, dam->outer[0], dam->star[0], speed)
                            : mirrored(sample_left_wave(dam->g, mirrored(dam->outer[1]),
                                                        mirrored(dam->star[1]), -speed));
    return water.h > 0 ? water : (Water){0, 0};
}

Range dam_break_fronts(const DamBreak *dam) {
    return (Range){left_front(dam->g, dam->outer[0], dam->star[0]),
                   -left_front(dam->g, mirrored(dam->outer[1]), mirrored(dam->star[1]))};
}
