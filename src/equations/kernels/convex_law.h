// Scalar laws with a linear or convex flux. A file that includes this defines the flux and its
// derivative. Any coefficients are a velocity field.
#pragma once

#include "equations/kernels/scalar_law.h"

// `velocity` is the case's velocity along the axis.
KERNEL double scalar_flux(double velocity, double u);
KERNEL double scalar_speed(double velocity, double u);

static double velocity_at(const Physics *physics, int axis, Vector state) {
    return physics->coefficient_count > 0 ? state.of[1 + axis] : physics->velocity[axis];
}

static void scalar_points(const Physics *physics, int plane, const Cells *cells, int count,
                          double *points) {
    const double *u = cells->field[0];
    scalar_states(physics, cells, count, points);
    for (int axis = 2 * plane; axis < physics->axes && plane_of(axis) == plane; axis++) {
        const double velocity = physics->velocity[axis];
        const double *field = cells->field[1 + axis];
        double *flux = points + flux_offset((Frame){physics->axes, 1, axis}, 0);
        if (physics->coefficient_count > 0) {
            VECTOR_LOOP
            for (int i = 0; i < count; i++) {
                flux[i] = scalar_flux(field[i], u[i]);
            }
        } else {
            VECTOR_LOOP
            for (int i = 0; i < count; i++) {
                flux[i] = scalar_flux(velocity, u[i]);
            }
        }
    }
}

static void scalar_speeds(const Physics *physics, int plane, int count, double *points) {
    const bool field = physics->coefficient_count > 0;
    for (int axis = 2 * plane; axis < physics->axes && plane_of(axis) == plane; axis++) {
        const double velocity = physics->velocity[axis];
        double *speed = points + speed_offset(axis, 0);
        VECTOR_LOOP
        for (int i = 0; i < count; i++) {
            const double local = points[POINT_STATE + (1 + axis) * ROW + i];
            speed[i] = fabs(scalar_speed(field ? local : velocity, points[POINT_STATE + i]));
        }
    }
}

// The extremes are the fastest.
static Survey scalar_survey(const Physics *physics, const Cells *cells, int64_t count) {
    Survey survey = scalar_values(cells->field[0], count);
    for (int axis = 0; count > 0 && axis < physics->axes; axis++) {
        const Range velocity = physics->coefficient_count > 0
                                   ? range_of_row(cells->field[1 + axis], count)
                                   : (Range){physics->velocity[axis], physics->velocity[axis]};
        survey.fastest.along[axis][0] =
            larger(fabs(scalar_speed(velocity.low, survey.values.low)),
                   fabs(scalar_speed(velocity.high, survey.values.high)));
    }
    return survey;
}

static Vector scalar_flux_of(const Physics *physics, int axis, Vector u) {
    return (Vector){{scalar_flux(velocity_at(physics, axis, u), u.of[0])}};
}

// Godunov's state: a fan that spans the side leaves its sonic value there.
static Vector scalar_meet(const Physics *physics, int side, Vector inside, Vector far) {
    const double velocity = velocity_at(physics, side / 2, inside);
    const double leaving = side_outward(side) * scalar_speed(velocity, inside.of[0]);
    const double beyond = side_outward(side) * scalar_speed(velocity, far.of[0]);
    if (leaving < 0 && beyond > 0) {
        inside.of[0] += (far.of[0] - inside.of[0]) * leaving / (leaving - beyond);
        return inside;
    }
    return leaving + beyond >= 0 ? inside : far;
}
