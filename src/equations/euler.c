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

KERNEL void load_point(bool planar, double gamma, Cells slots, ptrdiff_t i, double *points) {
    const double rho = slots.field[MASS][i];
    const double m = slots.field[NORMAL][i];
    const double n = planar ? slots.field[TANGENTIAL][i] : 0;
    const double energy = slots.field[ENERGY][i];
    const double inverse_rho = 1 / rho;
    const double u = m * inverse_rho;
    const double p = gas_pressure(gamma, inverse_rho, m, n, energy);
    const double inverse_root = sqrt(rho) * inverse_rho;

    const double state[] = {rho, m, energy, n};
    const double flux[] = {m, madd(m, u, p), (energy + p) * u, n * u};
    points[INVERSE_ROOT + i] = inverse_root;
    points[ROOT_ENTHALPY + i] = (energy + p) * inverse_root;
    const int slot_count = planar ? 4 : 3;
    UNROLLED
    for (int s = 0; s < slot_count; s++) {
        points[POINT_STATE + s * ROW + i] = state[s];
        points[flux_offset(slot_count, s) + i] = flux[s];
    }
}

KERNEL void load_row(bool planar, double gamma, Cells slots, int count, double *points) {
    VECTOR_LOOP
    for (ptrdiff_t i = 0; i < count; i++) {
        load_point(planar, gamma, slots, i, points);
    }
}

static void load_points(const Physics *physics, int axis, const Cells *slots, int count,
                        double *points) {
    (void)axis;
    if (physics->axes == 2) {
        load_row(true, physics->gamma, *slots, count, points);
    } else {
        load_row(false, physics->gamma, *slots, count, points);
    }
}

// u - c, u and u + c along the two momenta; the sound waves' are NaN unless rho and p are positive.
KERNEL Speeds speeds_of(double gamma, double rho, double m, double n, double energy) {
    const double inverse_rho = 1 / rho;
    const double p = gas_pressure(gamma, inverse_rho, m, n, energy);
    const bool admissible = (inverse_rho > 0) & (p > 0);
    const double c = sqrt(admissible ? gamma * p * inverse_rho : (double)NAN);
    const double u = m * inverse_rho;
    const double v = n * inverse_rho;
    return (Speeds){{{u - c, u, u + c}, {v - c, v, v + c}}};
}

// In 1D the tangential slot is never written, and stays zero.
KERNEL void load_point_speeds(double gamma, double *point) {
    const double *q = point + POINT_STATE;
    const Speeds speeds =
        speeds_of(gamma, q[MASS * ROW], q[NORMAL * ROW], q[TANGENTIAL * ROW], q[ENERGY * ROW]);
    UNROLLED
    for (int wave = 0; wave < MAX_WAVES; wave++) {
        point[POINT_SPEED + wave * ROW] = fabs(speeds.along[0][wave]);
    }
}

static void load_speeds(const Physics *physics, int axis, int count, double *points) {
    (void)axis;
    const double gamma = physics->gamma;
    VECTOR_LOOP
    for (ptrdiff_t i = 0; i < count; i++) {
        load_point_speeds(gamma, points + i);
    }
}

KERNEL Speeds fastest_in(int axes, double gamma, Cells cells, int64_t count) {
    Peak peaks[MAX_AXES * MAX_WAVES] = {0};
    for (ptrdiff_t i = 0; i < count; i++) {
        const Speeds here = speeds_of(gamma, cells.field[0][i], cells.field[1][i],
                                      axes == 2 ? cells.field[2][i] : 0, cells.field[axes + 1][i]);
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
    double *work = source->slot[physics->axes + 1];
    VECTOR_LOOP
    for (ptrdiff_t i = 0; i < count; i++) {
        source->slot[0][i] = 0;
        work[i] = 0;
    }
    for (int axis = 0; axis < physics->axes; axis++) {
        const double g = physics->gravity[axis];
        const double *m = cells->field[1 + axis];
        double *force = source->slot[1 + axis];
        VECTOR_LOOP
        for (ptrdiff_t i = 0; i < count; i++) {
            force[i] = rho[i] * g;
            work[i] += m[i] * g;
        }
    }
}

#define IN_ANY_DIMENSION                                                                           \
    .waves = 3, .wave_of_slot = {SOUND_LEFT, ENTROPY, SOUND_RIGHT, ENTROPY},                       \
    .odd_at_wall = {{[1] = true}, {[2] = true}}, .to_conserved = to_conserved,                     \
    .to_primitive = to_primitive, .load_points = load_points, .load_speeds = load_speeds,          \
    .fastest = fastest, .limit_flux = ISA_NAME(euler_limit_flux), .gravity = gravity

const EquationFamily ISA_NAME(euler) = {{
    {
        .fields = 3,
        .primitive = {"rho", "u", "p"},
        .conserved = {"rho", "rho_u", "E"},
        .positive = {true, false, true},
        .field_in_slot = {{0, 1, 2}},
        .components = &ISA_NAME(three_components),
        .characteristics = &ISA_NAME(euler_waves_1d),
        IN_ANY_DIMENSION,
    },
    {
        .fields = 4,
        .primitive = {"rho", "u", "v", "p"},
        .conserved = {"rho", "rho_u", "rho_v", "E"},
        .positive = {true, false, false, true},
        .field_in_slot = {{0, 1, 3, 2}, {0, 2, 3, 1}},
        .components = &ISA_NAME(four_components),
        .characteristics = &ISA_NAME(euler_waves_2d),
        IN_ANY_DIMENSION,
    },
}};
