// The Euler equations of an ideal gas: q = (rho, momenta, E), primitives (rho, velocities, p).
#include "equations/euler.h"

#include "equations/derived.h"
#include "equations/kernels/components.h"

static void to_conserved(const Physics *physics, const double *primitive, double *conserved) {
    const int last = physics->axes + 1;
    double twice_kinetic = 0;
    conserved[0] = primitive[0];
    for (int f = 1; f < last; f++) {
        conserved[f] = primitive[0] * primitive[f];
        twice_kinetic += conserved[f] * primitive[f];
    }
    conserved[last] = primitive[last] / (physics->gamma - 1) + 0.5 * twice_kinetic;
}

KERNEL void store_primitives(int axes, double gamma, Vector q, double *primitive,
                             ptrdiff_t stride) {
    primitive[0] = q.of[0];
    FOR_UNROLLED (f, 1, axes + 1) {
        primitive[f * stride] = q.of[f] / q.of[0];
    }
    primitive[(axes + 1) * stride] = gas_state_pressure(axes, gamma, q);
}

static void to_primitive(const Physics *physics, const double *conserved, double *primitive) {
    Vector q = {{0}};
    memcpy(q.of, conserved, (size_t)(physics->axes + 2) * sizeof *conserved);
    store_primitives(physics->axes, physics->gamma, q, primitive, 1);
}

KERNEL void row_primitives(int axes, double gamma, Cells cells, int count, double *out) {
    VECTOR_LOOP
    for (ptrdiff_t i = 0; i < count; i++) {
        store_primitives(axes, gamma, cell_state(axes + 2, cells, i), out + i, ROW);
    }
}

static void primitives(const Physics *physics, const Cells *cells, int count, FieldRow *out) {
    WITH_AXES(physics->axes, row_primitives, physics->gamma, *cells, count, out->field[0]);
}

KERNEL Vector gas_flux(Frame frame, Vector state, double inverse_rho, double p) {
    const Gas q = gas_in_frame(frame, state);
    const double u = q.normal * inverse_rho;
    Gas flux = {q.normal, madd(q.normal, u, p), {0}, (q.energy + p) * u};
    FOR_UNROLLED (t, 0, frame.axes - 1) {
        flux.tangential[t] = q.tangential[t] * u;
    }
    return gas_in_fields(frame, flux);
}

static Vector flux_of(const Physics *physics, int axis, Vector q) {
    return gas_flux(gas_frame(physics->axes, axis), q, 1 / q.of[0],
                    gas_state_pressure(physics->axes, physics->gamma, q));
}

static double pressure_of(const Physics *physics, Vector q) {
    return gas_state_pressure(physics->axes, physics->gamma, q);
}

KERNEL void store_flux(Frame frame, Vector state, double inverse_rho, double p, double *point) {
    const Vector flux = gas_flux(frame, state, inverse_rho, p);
    FOR_UNROLLED (f, 1, frame.fields) {
        point[flux_offset(frame, f)] = flux.of[f];
    }
}

KERNEL void load_point(int axes, int plane, double gamma, Cells cells, ptrdiff_t i, double *point) {
    const Vector q = cell_state(axes + 2, cells, i);
    const double inverse_rho = 1 / q.of[0];
    const double p = gas_state_pressure(axes, gamma, q);
    const double inverse_root = sqrt(q.of[0]) * inverse_rho;
    FOR_UNROLLED (f, 0, axes + 2) {
        point[POINT_STATE + f * ROW] = q.of[f];
    }
    FOR_UNROLLED (axis, 0, axes) {
        if (plane_of(axis) == plane) {
            store_flux(gas_frame(axes, axis), q, inverse_rho, p, point);
        }
    }
    point[INVERSE_ROOT] = inverse_root;
    point[ROOT_ENTHALPY] = (q.of[axes + 1] + p) * inverse_root;
}

KERNEL void load_row(int axes, int plane, double gamma, Cells cells, int count, double *points) {
    VECTOR_LOOP
    for (ptrdiff_t i = 0; i < count; i++) {
        load_point(axes, plane, gamma, cells, i, points + i);
    }
}

static void load_points(const Physics *physics, int plane, const Cells *cells, int count,
                        double *points) {
    if (plane == 0) {
        WITH_AXES(physics->axes, load_row, 0, physics->gamma, *cells, count, points);
    } else {
        load_row(MAX_AXES, 1, physics->gamma, *cells, count, points);
    }
}

// NaN unless rho and p are positive.
KERNEL double admissible_sound_speed(int axes, double gamma, Vector q) {
    const double inverse_rho = 1 / q.of[0];
    const double p = gas_state_pressure(axes, gamma, q);
    const bool admissible = (inverse_rho > 0) & (p > 0);
    return sqrt(admissible ? gamma * p * inverse_rho : (double)NAN);
}

// u - c, u or u + c along an axis.
KERNEL double wave_speed(Vector q, double c, int axis, int wave) {
    const double u = q.of[1 + axis] * (1 / q.of[0]);
    return wave == SOUND_LEFT ? u - c : wave == SOUND_RIGHT ? u + c : u;
}

KERNEL void load_point_speeds(int axes, int plane, double gamma, double *point) {
    const Vector q = point_state(axes + 2, point);
    const double c = admissible_sound_speed(axes, gamma, q);
    FOR_UNROLLED (w, 0, axes * MAX_WAVES) {
        if (plane_of(w / MAX_WAVES) == plane) {
            point[speed_offset(w / MAX_WAVES, w % MAX_WAVES)] =
                fabs(wave_speed(q, c, w / MAX_WAVES, w % MAX_WAVES));
        }
    }
}

KERNEL void load_row_speeds(int axes, int plane, double gamma, int count, double *points) {
    VECTOR_LOOP
    for (ptrdiff_t i = 0; i < count; i++) {
        load_point_speeds(axes, plane, gamma, points + i);
    }
}

static void load_speeds(const Physics *physics, int plane, int count, double *points) {
    if (plane == 0) {
        WITH_AXES(physics->axes, load_row_speeds, 0, physics->gamma, count, points);
    } else {
        load_row_speeds(MAX_AXES, 1, physics->gamma, count, points);
    }
}

KERNEL Speeds fastest_in(int axes, double gamma, Cells cells, int64_t count) {
    Peak peaks[MAX_AXES * MAX_WAVES] = {0};
    for (ptrdiff_t i = 0; i < count; i++) {
        const Vector q = cell_state(axes + 2, cells, i);
        const double c = admissible_sound_speed(axes, gamma, q);
        FOR_UNROLLED (w, 0, axes * MAX_WAVES) {
            peaks[w] = peak_with(peaks[w], wave_speed(q, c, w / MAX_WAVES, w % MAX_WAVES));
        }
    }
    Speeds speeds;
    FOR_UNROLLED (w, 0, MAX_AXES * MAX_WAVES) {
        speeds.along[w / MAX_WAVES][w % MAX_WAVES] = peak_value(peaks[w]);
    }
    return speeds;
}

static Survey survey(const Physics *physics, const Cells *cells, int64_t count) {
    return (Survey){.fastest = WITH_AXES(physics->axes, fastest_in, physics->gamma, *cells, count),
                    .values = EMPTY_RANGE};
}

#define DENSITY "density \u03C1"
#define IN_ANY_DIMENSION                                                                           \
    .waves = 3, .derived = gas_derived,                                                            \
    .wave_of_field = {SOUND_LEFT, ENTROPY, SOUND_RIGHT, ENTROPY, ENTROPY},                         \
    .odd_at_wall = {{[1] = true}, {[2] = true}, {[3] = true}}, .to_conserved = to_conserved,       \
    .to_primitive = to_primitive, .load_points = load_points, .load_speeds = load_speeds,          \
    .survey = survey, .primitives = primitives, .flux = flux_of, .flux_sizes = euler_flux_sizes,   \
    .meet = euler_meet, .pace = ISA_NAME(euler_pace), .sizes = euler_sizes,                        \
    .stratify = euler_stratify, .pressure = pressure_of,                                           \
    .load_diffused = ISA_NAME(euler_diffused), .viscous_flux = ISA_NAME(euler_viscous_flux),       \
    .may_have_shocks = ISA_NAME(euler_may_have_shocks),                                            \
    .shock_jumps = ISA_NAME(euler_shock_jumps), .slowest_front = ISA_NAME(euler_slowest_front),    \
    .limit_flux = ISA_NAME(euler_limit_flux), .gravity = ISA_NAME(euler_gravity)

const EquationFamily ISA_NAME(euler) = {
    .parameters = {"gamma", "gravity", "viscosity", "prandtl"},
    .in = {
        {
            .fields = 3,
            .primitive = {"rho", "u", "p"},
            .conserved = {"rho", "rho_u", "E"},
            .positive = {true, false, true},
            .label = {DENSITY, "velocity u", "pressure p"},
            .diffused = {"u", "temperature"},
            .components = &ISA_NAME(three_components_1d),
            .characteristics = &ISA_NAME(euler_waves_1d),
            IN_ANY_DIMENSION,
        },
        {
            .fields = 4,
            .primitive = {"rho", "u", "v", "p"},
            .conserved = {"rho", "rho_u", "rho_v", "E"},
            .positive = {true, false, false, true},
            .label = {DENSITY, "velocity u", "velocity v", "pressure p"},
            .diffused = {"u", "v", "temperature"},
            .components = &ISA_NAME(four_components_2d),
            .characteristics = &ISA_NAME(euler_waves_2d),
            IN_ANY_DIMENSION,
        },
        {
            .fields = 5,
            .primitive = {"rho", "u", "v", "w", "p"},
            .conserved = {"rho", "rho_u", "rho_v", "rho_w", "E"},
            .positive = {true, false, false, false, true},
            .label = {DENSITY, "velocity u", "velocity v", "velocity w", "pressure p"},
            .diffused = {"u", "v", "w", "temperature"},
            .components = &ISA_NAME(five_components_3d),
            .characteristics = &ISA_NAME(euler_waves_3d),
            IN_ANY_DIMENSION,
        },
    }};
