// What all scalar laws share.
#pragma once

#include "equations/kernels/components.h"

static void scalar_copy(const Physics *physics, const double *from, double *to) {
    (void)physics;
    to[0] = from[0];
}

static void scalar_primitives(const Physics *physics, const Cells *cells, int count,
                              FieldRow *primitives) {
    (void)physics;
    memcpy(primitives->field[0], cells->field[0], (size_t)count * sizeof(double));
}

// From the amplitude, so that an offset makes no difference.
static Vector scalar_flux_sizes(const Physics *physics, const Range *u, double fastest,
                                bool characteristic) {
    (void)physics, (void)characteristic;
    return (Vector){{fastest * range_length(*u) / 2}};
}

// Keeps the coefficients beside u.
static void scalar_states(const Physics *physics, const Cells *cells, int count, double *points) {
    for (int f = 0; f <= physics->coefficient_count; f++) {
        memcpy(points + POINT_STATE + f * ROW, cells->field[f], (size_t)count * sizeof *points);
    }
}

static Survey scalar_values(const double *u, int64_t count) {
    const Range values = range_of_row(u, count);
    return count > 0 ? (Survey){.values = values,
                                .inadmissible = !isfinite(values.low) || !isfinite(values.high)}
                     : NOTHING_SURVEYED;
}

static Range scalar_diffused(const Physics *physics, const Cells *cells, int count, double *first,
                             int64_t plane) {
    memcpy(first, cells->field[0], (size_t)count * sizeof *first);
    formula_values(physics->viscosity, &(Points){.variable[VARIABLE_FIELD] = first}, count,
                   first + plane);
    return range_of_row(first + plane, count);
}

// Fick's law.
static void scalar_viscous_flux(const Physics *physics, int axis, const FaceGradients *faces,
                                int count, FieldRow *flux) {
    (void)physics;
    VECTOR_LOOP
    for (int i = 0; i < count; i++) {
        flux->field[0][i] = -faces->value.field[1][i] * faces->gradient[axis].field[0][i];
    }
}

// A file defines the functions that are named here and not above. The arguments are further
// members.
#define SCALAR_IN(bases, ...)                                                                      \
    {                                                                                              \
        .fields = 1, .waves = 1, .primitive = {"u"}, .conserved = {"u"}, .label = {"u"},           \
        .to_conserved = scalar_copy, .to_primitive = scalar_copy, .load_points = scalar_points,    \
        .survey = scalar_survey, .primitives = scalar_primitives, .flux = scalar_flux_of,          \
        .flux_sizes = scalar_flux_sizes, .meet = scalar_meet, .diffused = {"u"},                   \
        .load_diffused = scalar_diffused, .viscous_flux = scalar_viscous_flux,                     \
        .components = &ISA_NAME(bases), .characteristics = &ISA_NAME(bases), __VA_ARGS__           \
    }
#define SCALAR_EQUATION(...)                                                                       \
    {                                                                                              \
        SCALAR_IN(scalar_1d, __VA_ARGS__), SCALAR_IN(scalar_2d, __VA_ARGS__),                      \
            SCALAR_IN(scalar_3d, __VA_ARGS__)                                                      \
    }
