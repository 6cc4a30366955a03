// The Euler equations of an ideal gas: q = (rho, rho u, [rho v,] E), primitives (rho, u, [v,] p).
#include "equations/euler.h"

#include "equations/components.h"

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
    UNROLLED
    for (int f = 1; f <= axes; f++) {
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
    if (physics->axes == 2) {
        row_primitives(2, physics->gamma, *cells, count, out->field[0]);
    } else {
        row_primitives(1, physics->gamma, *cells, count, out->field[0]);
    }
}

KERNEL Vector gas_flux(Frame frame, Vector state, double inverse_rho, double p) {
    const Gas q = gas_in_frame(frame, state);
    const double u = q.normal * inverse_rho;
    return gas_in_fields(
        frame, (Gas){q.normal, madd(q.normal, u, p), q.tangential * u, (q.energy + p) * u});
}

static Vector flux_of(const Physics *physics, int axis, Vector q) {
    return gas_flux((Frame){physics->axes + 2, axis}, q, 1 / q.of[0],
                    gas_state_pressure(physics->axes, physics->gamma, q));
}

KERNEL void store_flux(Frame frame, Vector state, double inverse_rho, double p, double *point) {
    const Vector flux = gas_flux(frame, state, inverse_rho, p);
    UNROLLED
    for (int f = 1; f < frame.fields; f++) {
        point[flux_offset(frame, f)] = flux.of[f];
    }
}

KERNEL void load_point(int axes, double gamma, Cells cells, ptrdiff_t i, double *point) {
    const int fields = axes + 2;
    const Vector state = cell_state(fields, cells, i);
    const Gas q = gas_in_frame((Frame){fields, 0}, state);
    const double inverse_rho = 1 / q.mass;
    const double p = gas_pressure(gamma, inverse_rho, q.normal, q.tangential, q.energy);
    const double inverse_root = sqrt(q.mass) * inverse_rho;
    UNROLLED
    for (int f = 0; f < fields; f++) {
        point[POINT_STATE + f * ROW] = state.of[f];
    }
    store_flux((Frame){fields, 0}, state, inverse_rho, p, point);
    if (axes == 2) {
        store_flux((Frame){fields, 1}, state, inverse_rho, p, point);
    }
    point[INVERSE_ROOT] = inverse_root;
    point[ROOT_ENTHALPY] = (q.energy + p) * inverse_root;
}

KERNEL void load_row(int axes, double gamma, Cells cells, int count, double *points) {
    VECTOR_LOOP
    for (ptrdiff_t i = 0; i < count; i++) {
        load_point(axes, gamma, cells, i, points + i);
    }
}

static void load_points(const Physics *physics, const Cells *cells, int count, double *points) {
    if (physics->axes == 2) {
        load_row(2, physics->gamma, *cells, count, points);
    } else {
        load_row(1, physics->gamma, *cells, count, points);
    }
}

// u - c, u and u + c along each axis; the sound waves' are NaN unless rho and p are positive.
KERNEL Speeds speeds_of(int axes, double gamma, Vector state) {
    const Gas q = gas_in_frame((Frame){axes + 2, 0}, state);
    const double inverse_rho = 1 / q.mass;
    const double p = gas_pressure(gamma, inverse_rho, q.normal, q.tangential, q.energy);
    const bool admissible = (inverse_rho > 0) & (p > 0);
    const double c = sqrt(admissible ? gamma * p * inverse_rho : (double)NAN);
    const double u = q.normal * inverse_rho;
    const double v = q.tangential * inverse_rho;
    return (Speeds){{{u - c, u, u + c}, {v - c, v, v + c}}};
}

KERNEL void load_point_speeds(int axes, double gamma, double *point) {
    const Speeds speeds = speeds_of(axes, gamma, point_state(axes + 2, point));
    UNROLLED
    for (int w = 0; w < axes * MAX_WAVES; w++) {
        point[speed_offset(w / MAX_WAVES, w % MAX_WAVES)] =
            fabs(speeds.along[w / MAX_WAVES][w % MAX_WAVES]);
    }
}

KERNEL void load_row_speeds(int axes, double gamma, int count, double *points) {
    VECTOR_LOOP
    for (ptrdiff_t i = 0; i < count; i++) {
        load_point_speeds(axes, gamma, points + i);
    }
}

static void load_speeds(const Physics *physics, int count, double *points) {
    if (physics->axes == 2) {
        load_row_speeds(2, physics->gamma, count, points);
    } else {
        load_row_speeds(1, physics->gamma, count, points);
    }
}

KERNEL Speeds fastest_in(int axes, double gamma, Cells cells, int64_t count) {
    Peak peaks[MAX_AXES * MAX_WAVES] = {0};
    for (ptrdiff_t i = 0; i < count; i++) {
        const Speeds here = speeds_of(axes, gamma, cell_state(axes + 2, cells, i));
        UNROLLED
        for (int w = 0; w < axes * MAX_WAVES; w++) {
            peaks[w] = peak_with(peaks[w], here.along[w / MAX_WAVES][w % MAX_WAVES]);
        }
    }
    Speeds speeds;
    UNROLLED
    for (int w = 0; w < MAX_AXES * MAX_WAVES; w++) {
        speeds.along[w / MAX_WAVES][w % MAX_WAVES] = peak_value(peaks[w]);
    }
    return speeds;
}

static Survey survey(const Physics *physics, const Cells *cells, int64_t count) {
    return (Survey){.fastest = physics->axes == 2 ? fastest_in(2, physics->gamma, *cells, count)
                                                  : fastest_in(1, physics->gamma, *cells, count),
                    .values = EMPTY_RANGE};
}

#define IN_ANY_DIMENSION                                                                           \
    .waves = 3, .wave_of_field = {SOUND_LEFT, ENTROPY, SOUND_RIGHT, ENTROPY},                      \
    .odd_at_wall = {{[1] = true}, {[2] = true}}, .to_conserved = to_conserved,                     \
    .to_primitive = to_primitive, .load_points = load_points, .load_speeds = load_speeds,          \
    .survey = survey, .primitives = primitives, .flux = flux_of, .flux_sizes = euler_flux_sizes,   \
    .meet = euler_meet, .pace = ISA_NAME(euler_pace), .sizes = euler_sizes,                        \
    .stratify = euler_stratify, .shock_jumps = ISA_NAME(euler_shock_jumps),                        \
    .slowest_front = ISA_NAME(euler_slowest_front), .limit_flux = ISA_NAME(euler_limit_flux),      \
    .gravity = ISA_NAME(euler_gravity)

const EquationFamily ISA_NAME(euler) = {{
    {
        .fields = 3,
        .primitive = {"rho", "u", "p"},
        .conserved = {"rho", "rho_u", "E"},
        .positive = {true, false, true},
        .components = {&ISA_NAME(three_components)},
        .characteristics = {&ISA_NAME(euler_waves_1d)},
        IN_ANY_DIMENSION,
    },
    {
        .fields = 4,
        .primitive = {"rho", "u", "v", "p"},
        .conserved = {"rho", "rho_u", "rho_v", "E"},
        .positive = {true, false, false, true},
        .components = {&ISA_NAME(four_components_x), &ISA_NAME(four_components_y)},
        .characteristics = {&ISA_NAME(euler_waves_x), &ISA_NAME(euler_waves_y)},
        IN_ANY_DIMENSION,
    },
}};
