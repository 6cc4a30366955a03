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
    const double root = sqrt(rho);
    const double inverse_root = root * inverse_rho;

    const double state[] = {rho, m, energy, n};
    const double flux[] = {m, madd(m, u, p), (energy + p) * u, n * u};
    // Roe's average weights 1, u, the enthalpy H and v by sqrt(rho).
    const double average[] = {root, m * inverse_root, (energy + p) * inverse_root,
                              n * inverse_root};
    const int slot_count = planar ? 4 : 3;
    UNROLLED
    for (int s = 0; s < slot_count; s++) {
        points[POINT_STATE + s * ROW + i] = state[s];
        points[POINT_FLUX + s * ROW + i] = flux[s];
        points[POINT_AVERAGE + s * ROW + i] = average[s];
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

KERNEL void store_speeds(double u, double c, double *speeds) {
    speeds[SOUND_LEFT * ROW] = fabs(u - c);
    speeds[ENTROPY * ROW] = fabs(u);
    speeds[SOUND_RIGHT * ROW] = fabs(u + c);
}

KERNEL void speeds_at(bool planar, double gamma, Cells cells, ptrdiff_t i, double *along_x,
                      double *along_y) {
    const double inverse_rho = 1 / cells.field[0][i];
    const double m = cells.field[1][i];
    const double n = planar ? cells.field[2][i] : 0;
    const double p = gas_pressure(gamma, inverse_rho, m, n, cells.field[planar ? 3 : 2][i]);
    const bool admissible = (inverse_rho > 0) & (p > 0);
    const double c = sqrt(admissible ? gamma * p * inverse_rho : (double)NAN);
    store_speeds(m * inverse_rho, c, along_x + i);
    if (planar) {
        store_speeds(n * inverse_rho, c, along_y + i);
    }
}

KERNEL void speeds_of_row(bool planar, double gamma, Cells cells, int count, double *along_x,
                          double *along_y) {
    VECTOR_LOOP
    for (ptrdiff_t i = 0; i < count; i++) {
        speeds_at(planar, gamma, cells, i, along_x, along_y);
    }
}

static void wave_speeds(const Physics *physics, const Cells *cells, int count,
                        double *const speeds[MAX_AXES]) {
    if (physics->axes == 2) {
        speeds_of_row(true, physics->gamma, *cells, count, speeds[0], speeds[1]);
    } else {
        speeds_of_row(false, physics->gamma, *cells, count, speeds[0], speeds[1]);
    }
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
    .to_primitive = to_primitive, .load_points = load_points, .wave_speeds = wave_speeds,          \
    .limit_flux = ISA_NAME(euler_limit_flux), .gravity = gravity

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
