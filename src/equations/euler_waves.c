// The characteristic basis of the Euler equations at the Roe average (Roe 1981). With u normal to
// the face and K = (u^2 + v^2) / 2, the right eigenvectors in (rho, rho u, E, rho v) are
//     (1, u - c, H - u c, v),  (1, u, K, v),  (1, u + c, H + u c, v),  (0, 0, v, 1).
// A reflection swaps the two sound waves, so they only ever meet in a plain sum or difference.
#include "equations/euler.h"
#include "equations/splitting.h"

// Rows of Chunk.basis.
enum { U, V, ENTHALPY, KINETIC, SOUND, PRESSURE_SCALE, VELOCITY_SCALE };

// sqrt(rho) (1, u, H, v)
KERNEL Vector roe_terms(int slots, const double *point) {
    const Vector q = load_vector(slots, point + POINT_STATE);
    const double scale = point[INVERSE_ROOT];
    return (Vector){{scale * q.slot[MASS], scale * q.slot[NORMAL], point[ROOT_ENTHALPY],
                     scale * q.slot[TANGENTIAL]}};
}

KERNEL void roe_average(int slots, double gamma, FacePoints points, Chunk *chunk, ptrdiff_t face) {
    const Vector left = roe_terms(slots, points.point[LEFT] + face);
    const Vector right = roe_terms(slots, points.point[RIGHT] + face);
    // The sums hold w, w u, w v and w H. Finding w c from them lets one division serve all.
    const double w = left.slot[MASS] + right.slot[MASS];
    const double wu = left.slot[NORMAL] + right.slot[NORMAL];
    const double wv = slots == 4 ? left.slot[TANGENTIAL] + right.slot[TANGENTIAL] : 0;
    const double wh = left.slot[ENERGY] + right.slot[ENERGY];
    const double w2_kinetic = 0.5 * madd(wv, wv, wu * wu);
    const double wc = sqrt((gamma - 1) * madd(w, wh, -w2_kinetic));
    const double inverse = 1 / (w * wc);
    const double over_w = wc * inverse;
    const double over_c = w * w * inverse;
    chunk->basis[U][face] = wu * over_w;
    chunk->basis[V][face] = wv * over_w;
    chunk->basis[ENTHALPY][face] = wh * over_w;
    chunk->basis[KINETIC][face] = w2_kinetic * over_w * over_w;
    chunk->basis[SOUND][face] = wc * over_w;
    chunk->basis[PRESSURE_SCALE][face] = 0.5 * (gamma - 1) * over_c * over_c;
    chunk->basis[VELOCITY_SCALE][face] = 0.5 * over_c;
}

KERNEL void find_basis(int slots, const Physics *physics, FacePoints points, Chunk *chunk) {
    const double gamma = physics->gamma;
    VECTOR_LOOP
    for (ptrdiff_t face = 0; face < CHUNK; face++) {
        roe_average(slots, gamma, points, chunk, face);
    }
}

// The sound waves are dp / (2 c^2) -+ rho du / (2 c), the entropy wave is drho - dp / c^2, and the
// shear wave is rho dv, each linearised about the average.
KERNEL Vector to_waves(int slots, const Chunk *chunk, ptrdiff_t face, Vector v) {
    const double u_mean = chunk->basis[U][face];
    const double v_mean = chunk->basis[V][face];
    double internal = madd(chunk->basis[KINETIC][face], v.slot[MASS], v.slot[ENERGY]);
    internal = madd(-u_mean, v.slot[NORMAL], internal);
    if (slots == 4) {
        internal = madd(-v_mean, v.slot[TANGENTIAL], internal);
    }
    const double pressure = chunk->basis[PRESSURE_SCALE][face] * internal;
    const double velocity = madd(-u_mean, v.slot[MASS], v.slot[NORMAL]);
    const double scale = chunk->basis[VELOCITY_SCALE][face];
    return (Vector){{
        [SOUND_LEFT] = madd(-scale, velocity, pressure),
        [ENTROPY] = madd(-2, pressure, v.slot[MASS]),
        [SOUND_RIGHT] = madd(scale, velocity, pressure),
        [SHEAR] = madd(-v_mean, v.slot[MASS], v.slot[TANGENTIAL]),
    }};
}

KERNEL Vector from_waves(int slots, const Chunk *chunk, ptrdiff_t face, Vector w) {
    const double u_mean = chunk->basis[U][face];
    const double v_mean = chunk->basis[V][face];
    const double sound = w.slot[SOUND_RIGHT] + w.slot[SOUND_LEFT];
    const double push = chunk->basis[SOUND][face] * (w.slot[SOUND_RIGHT] - w.slot[SOUND_LEFT]);
    const double mass = sound + w.slot[ENTROPY];
    double energy = madd(chunk->basis[ENTHALPY][face], sound, u_mean * push);
    energy = madd(chunk->basis[KINETIC][face], w.slot[ENTROPY], energy);
    if (slots == 4) {
        energy = madd(v_mean, w.slot[SHEAR], energy);
    }
    return (Vector){{
        [MASS] = mass,
        [NORMAL] = madd(u_mean, mass, push),
        [ENERGY] = energy,
        [TANGENTIAL] = madd(v_mean, mass, w.slot[SHEAR]),
    }};
}

EXPORT_BASIS(euler_waves_1d, 3);
EXPORT_BASIS(euler_waves_2d, 4);
