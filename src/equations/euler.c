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

static void to_primitive(const Physics *physics, const double *conserved, double *primitive) {
    const int last = physics->axes + 1;
    primitive[0] = conserved[0];
    for (int f = 1; f < last; f++) {
        primitive[f] = conserved[f] / conserved[0];
    }
    primitive[last] = gas_pressure(physics->gamma, 1 / conserved[0], conserved[1],
                                   physics->axes == 2 ? conserved[2] : 0, conserved[last]);
}

KERNEL Vector cell_state(int fields, Cells cells, ptrdiff_t i) {
    Vector q;
    UNROLLED
    for (int f = 0; f < MAX_FIELDS; f++) {
        q.of[f] = f < fields ? cells.field[f][i] : 0;
    }
    return q;
}

KERNEL void store_flux(Frame frame, Vector state, double inverse_rho, double p, double *point) {
    const Gas q = gas_in_frame(frame, state);
    const double u = q.normal * inverse_rho;
    const Vector flux = gas_in_fields(
        frame, (Gas){q.normal, madd(q.normal, u, p), q.tangential * u, (q.energy + p) * u});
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

static Speeds fastest(const Physics *physics, const Cells *cells, int64_t count) {
    return physics->axes == 2 ? fastest_in(2, physics->gamma, *cells, count)
                              : fastest_in(1, physics->gamma, *cells, count);
}

// (0, rho g, m . g)
static void gravity(const Physics *physics, const Cells *cells, int count, FieldRow *source) {
    const double *rho = cells->field[0];
    double *work = source->field[physics->axes + 1];
    VECTOR_LOOP
    for (ptrdiff_t i = 0; i < count; i++) {
        source->field[0][i] = 0;
        work[i] = 0;
    }
    for (int axis = 0; axis < physics->axes; axis++) {
        const double g = physics->gravity[axis];
        const double *m = cells->field[1 + axis];
        double *force = source->field[1 + axis];
        VECTOR_LOOP
        for (ptrdiff_t i = 0; i < count; i++) {
            force[i] = rho[i] * g;
            work[i] += m[i] * g;
        }
    }
}

#define IN_ANY_DIMENSION                                                                           \
    .waves = 3, .wave_of_field = {SOUND_LEFT, ENTROPY, SOUND_RIGHT, ENTROPY},                      \
    .odd_at_wall = {{[1] = true}, {[2] = true}}, .to_conserved = to_conserved,                     \
    .to_primitive = to_primitive, .load_points = load_points, .load_speeds = load_speeds,          \
    .fastest = fastest, .limit_flux = ISA_NAME(euler_limit_flux), .gravity = gravity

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
