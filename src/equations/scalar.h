// What scalar laws share. A file that includes this defines the flux and its derivative.
#pragma once

#include "base/simd.h"
#include "equations/components.h"

// `velocity` is the case's velocity along the axis.
KERNEL double scalar_flux(double velocity, double u);
KERNEL double scalar_speed(double velocity, double u);

static void scalar_copy(const Physics *physics, const double *from, double *to) {
    (void)physics;
    to[0] = from[0];
}

static void scalar_points(const Physics *physics, const Cells *cells, int count, double *points) {
    const double *u = cells->field[0];
    memcpy(points + POINT_STATE, u, (size_t)count * sizeof *u);
    for (int axis = 0; axis < physics->axes; axis++) {
        const double velocity = physics->velocity[axis];
        double *flux = points + flux_offset((Frame){1, axis}, 0);
        VECTOR_LOOP
        for (int i = 0; i < count; i++) {
            flux[i] = scalar_flux(velocity, u[i]);
        }
    }
}

static void scalar_speeds(const Physics *physics, int count, double *points) {
    for (int axis = 0; axis < physics->axes; axis++) {
        const double velocity = physics->velocity[axis];
        double *speed = points + speed_offset(axis, 0);
        VECTOR_LOOP
        for (int i = 0; i < count; i++) {
            speed[i] = fabs(scalar_speed(velocity, points[POINT_STATE + i]));
        }
    }
}

static Speeds scalar_fastest(const Physics *physics, const Cells *cells, int64_t count) {
    const double *u = cells->field[0];
    Speeds speeds = {{{0}}};
    for (int axis = 0; axis < physics->axes; axis++) {
        Peak peak = 0;
        for (int64_t i = 0; i < count; i++) {
            // 0 u is NaN unless u is finite.
            peak = peak_with(peak, scalar_speed(physics->velocity[axis], u[i]) + 0 * u[i]);
        }
        speeds.along[axis][0] = peak_value(peak);
    }
    return speeds;
}

#define SCALAR_EQUATION(odd)                                                                       \
    {                                                                                              \
        .fields = 1, .waves = 1, .primitive = {"u"}, .conserved = {"u"},                           \
        .odd_at_wall = {{odd}, {odd}}, .to_conserved = scalar_copy, .to_primitive = scalar_copy,   \
        .load_points = scalar_points, .load_speeds = scalar_speeds, .fastest = scalar_fastest,     \
        .components = {&ISA_NAME(one_component_x), &ISA_NAME(one_component_y)},                    \
        .characteristics = {&ISA_NAME(one_component_x), &ISA_NAME(one_component_y)},               \
    }
