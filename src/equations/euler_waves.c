// The characteristic basis of the Euler equations at the Roe average (Roe 1981). With u normal to
// the face and K = (u^2 + v^2) / 2, the right eigenvectors in (rho, rho u, rho v, E) are
//     (1, u - c, v, H - u c),  (1, u, v, K),  (1, u + c, v, H + u c),  (0, 0, 1, v).
// A reflection swaps the two sound waves, so they only ever meet in a plain sum or difference.
#include "equations/euler.h"
#include "equations/splitting.h"

// Rows of Chunk.basis.
enum { U, V, ENTHALPY, KINETIC, SOUND, PRESSURE_SCALE, VELOCITY_SCALE };

// sqrt(rho) (1, u, v, H)
KERNEL Gas roe_terms(Frame frame, const double *point) {
    const Gas q = gas_in_frame(frame, point_state(frame.fields, point));
    const double scale = point[INVERSE_ROOT];
    return (Gas){scale * q.mass, scale * q.normal, scale * q.tangential, point[ROOT_ENTHALPY]};
}

KERNEL void roe_average(Frame frame, double gamma, FacePoints points, Chunk *chunk,
                        ptrdiff_t face) {
    const Gas left = roe_terms(frame, points.point[LEFT] + face);
    const Gas right = roe_terms(frame, points.point[RIGHT] + face);
    const double over_weight = 1 / (left.mass + right.mass);
    const double u = (left.normal + right.normal) * over_weight;
    const double v = frame.fields == 4 ? (left.tangential + right.tangential) * over_weight : 0;
    const double enthalpy = (left.energy + right.energy) * over_weight;
    const double kinetic = 0.5 * madd(v, v, u * u);
    const double c = sqrt((gamma - 1) * (enthalpy - kinetic));
    const double pressure_scale = 0.5 / (enthalpy - kinetic); // (gamma - 1) / (2 c^2)
    chunk->basis[U][face] = u;
    chunk->basis[V][face] = v;
    chunk->basis[ENTHALPY][face] = enthalpy;
    chunk->basis[KINETIC][face] = kinetic;
    chunk->basis[SOUND][face] = c;
    chunk->basis[PRESSURE_SCALE][face] = pressure_scale;
    chunk->basis[VELOCITY_SCALE][face] = c * (pressure_scale * (1 / (gamma - 1))); // 1 / (2 c)
}

KERNEL void find_basis(Frame frame, const Physics *physics, FacePoints points, Chunk *chunk) {
    const double gamma = physics->gamma;
    VECTOR_LOOP
    for (ptrdiff_t face = 0; face < CHUNK; face++) {
        roe_average(frame, gamma, points, chunk, face);
    }
}

// The sound waves are dp / (2 c^2) -+ rho du / (2 c), the entropy wave is drho - dp / c^2, and the
// shear wave is rho dv, each linearised about the average.
KERNEL Vector to_waves(Frame frame, const Chunk *chunk, ptrdiff_t face, Vector fields) {
    const Gas v = gas_in_frame(frame, fields);
    const double u_mean = chunk->basis[U][face];
    const double v_mean = chunk->basis[V][face];
    double internal = madd(chunk->basis[KINETIC][face], v.mass, v.energy);
    internal = madd(-u_mean, v.normal, internal);
    if (frame.fields == 4) {
        internal = madd(-v_mean, v.tangential, internal);
    }
    const double pressure = chunk->basis[PRESSURE_SCALE][face] * internal;
    const double velocity = madd(-u_mean, v.mass, v.normal);
    const double scale = chunk->basis[VELOCITY_SCALE][face];
    return (Vector){{
        [SOUND_LEFT] = madd(-scale, velocity, pressure),
        [ENTROPY] = madd(-2, pressure, v.mass),
        [SOUND_RIGHT] = madd(scale, velocity, pressure),
        [SHEAR] = madd(-v_mean, v.mass, v.tangential),
    }};
}

KERNEL Vector from_waves(Frame frame, const Chunk *chunk, ptrdiff_t face, Vector w) {
    const double u_mean = chunk->basis[U][face];
    const double v_mean = chunk->basis[V][face];
    const double sound = w.of[SOUND_RIGHT] + w.of[SOUND_LEFT];
    const double push = chunk->basis[SOUND][face] * (w.of[SOUND_RIGHT] - w.of[SOUND_LEFT]);
    const double mass = sound + w.of[ENTROPY];
    double energy = madd(chunk->basis[ENTHALPY][face], sound, u_mean * push);
    energy = madd(chunk->basis[KINETIC][face], w.of[ENTROPY], energy);
    if (frame.fields == 4) {
        energy = madd(v_mean, w.of[SHEAR], energy);
    }
    const Gas gas = {mass, madd(u_mean, mass, push), madd(v_mean, mass, w.of[SHEAR]), energy};
    return gas_in_fields(frame, gas);
}

EXPORT_BASIS(euler_waves_1d, 3, 0);
EXPORT_BASIS(euler_waves_x, 4, 0);
EXPORT_BASIS(euler_waves_y, 4, 1);
