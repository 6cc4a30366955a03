// What scalar laws share. A file that includes this defines the flux and its derivative.
#pragma once

#include "base/simd.h"
#include "equations/kernels/components.h"

// `velocity` is the case's velocity along the axis.
KERNEL double scalar_flux(double velocity, double u);
KERNEL double scalar_speed(double velocity, double u);

static void scalar_copy(const Physics *physics, const double *from, double *to) {
    (void)physics;
    to[0] = from[0];
}

static void scalar_points(const Physics *physics, int plane, const Cells *cells, int count,
                          double *points) {
    const double *u = cells->field[0];
    memcpy(points + POINT_STATE, u, (size_t)count * sizeof *u);
    for (int axis = 2 * plane; axis < physics->axes && plane_of(axis) == plane; axis++) {
        const double velocity = physics->velocity[axis];
        double *flux = points + flux_offset((Frame){physics->axes, 1, axis}, 0);
        VECTOR_LOOP
        for (int i = 0; i < count; i++) {
            flux[i] = scalar_flux(velocity, u[i]);
        }
    }
}

static void scalar_speeds(const Physics *physics, int plane, int count, double *points) {
    for (int axis = 2 * plane; axis < physics->axes && plane_of(axis) == plane; axis++) {
        const double velocity = physics->velocity[axis];
        double *speed = points + speed_offset(axis, 0);
        VECTOR_LOOP
        for (int i = 0; i < count; i++) {
            speed[i] = fabs(scalar_speed(velocity, points[POINT_STATE + i]));
        }
    }
}

// The flux is linear or convex, so the extremes are the fastest.
static Survey scalar_survey(const Physics *physics, const Cells *cells, int64_t count) {
    const double *u = cells->field[0];
    Peak high = INT64_MIN;
    Peak low = INT64_MIN;
    for (int64_t i = 0; i < count; i++) {
        high = signed_peak_with(high, u[i]);
        low = signed_peak_with(low, -u[i]);
    }
    Survey survey = {.values = {-peak_value(flipped(low)), peak_value(flipped(high))}};
    survey.inadmissible = !isfinite(survey.values.low) || !isfinite(survey.values.high);
    for (int axis = 0; axis < physics->axes; axis++) {
        survey.fastest.along[axis][0] =
            larger(fabs(scalar_speed(physics->velocity[axis], survey.values.low)),
                   fabs(scalar_speed(physics->velocity[axis], survey.values.high)));
    }
    return count > 0 ? survey : NOTHING_SURVEYED;
}

static void scalar_primitives(const Physics *physics, const Cells *cells, int count,
                              FieldRow *primitives) {
    (void)physics;
    memcpy(primitives->field[0], cells->field[0], (size_t)count * sizeof(double));
}

static Vector scalar_flux_of(const Physics *physics, int axis, Vector u) {
    return (Vector){{scalar_flux(physics->velocity[axis], u.of[0])}};
}

// From the amplitude, so that an offset makes no difference.
static Vector scalar_flux_sizes(const Physics *physics, const Range *u, double fastest,
                                bool characteristic) {
    (void)physics, (void)characteristic;
    return (Vector){{fastest * range_length(*u) / 2}};
}

// Godunov's state: a fan that spans the side leaves its sonic value there.
static Vector scalar_meet(const Physics *physics, int side, Vector inside, Vector far) {
    const double velocity = physics->velocity[side / 2];
    const double leaving = side_outward(side) * scalar_speed(velocity, inside.of[0]);
    const double beyond = side_outward(side) * scalar_speed(velocity, far.of[0]);
    if (leaving < 0 && beyond > 0) {
        return (Vector){{inside.of[0] + (far.of[0] - inside.of[0]) * leaving / (leaving - beyond)}};
    }
    return leaving + beyond >= 0 ? inside : far;
}

// The rest of the arguments are further members of the Equation.
#define SCALAR_IN(bases, ...)                                                                      \
    {                                                                                              \
        .fields = 1, .waves = 1, .primitive = {"u"}, .conserved = {"u"}, .label = {"u"},           \
        .to_conserved = scalar_copy, .to_primitive = scalar_copy, .load_points = scalar_points,    \
        .load_speeds = scalar_speeds, .survey = scalar_survey, .primitives = scalar_primitives,    \
        .flux = scalar_flux_of, .flux_sizes = scalar_flux_sizes, .meet = scalar_meet,              \
        .components = &ISA_NAME(bases), .characteristics = &ISA_NAME(bases), __VA_ARGS__           \
    }
#define SCALAR_EQUATION(...)                                                                       \
    {                                                                                              \
        SCALAR_IN(scalar_1d, __VA_ARGS__), SCALAR_IN(scalar_2d, __VA_ARGS__),                      \
            SCALAR_IN(scalar_3d, __VA_ARGS__)                                                      \
    }
