// The positivity-preserving flux limiter of Hu, Adams and Shu, J. Comput. Phys. 242 (2013).
//
// A cell's update is a convex combination of one trial state for each of its faces,
// q -+ reach * flux. The first-order flux keeps these admissible, so each face takes as much of
// the high-order flux as it can: first for the density, then for the pressure, which is concave.
// Where the paper has an absolute bound of 1e-13, ours is a share of the first-order value. That
// has no units, and keeps a cell from being emptied until its sound speed stalls the run.
#include "equations/euler.h"

#define LOWEST_SHARE 0.1

typedef struct {
    double slot[MAX_FIELDS];
} Flux;

typedef struct {
    int slots;
    double gamma, reach;
    const double *left, *right;
} Face;

// The density or the pressure of q + step * flux.
KERNEL double trial(Face face, bool pressure, const double *point, double step, Flux flux) {
    double q[MAX_FIELDS] = {0};
    UNROLLED
    for (int s = 0; s < face.slots; s++) {
        q[s] = madd(step, flux.slot[s], point[POINT_STATE + s * ROW]);
    }
    return pressure ? gas_pressure(face.gamma, 1 / q[MASS], q[NORMAL], q[TANGENTIAL], q[ENERGY])
                    : q[MASS];
}

// The share of the way from `safe` to `bold` that stays above the bound; 0 if `bold` is NaN.
KERNEL double admissible_share(double safe, double bold) {
    const double bound = LOWEST_SHARE * safe;
    const double share = larger((safe - bound) / (safe - bold), 0);
    return safe > 0 ? (bold >= bound ? 1 : share) : 0;
}

KERNEL double limit_quantity(Face face, bool pressure, Flux safe, Flux *flux) {
    const double share =
        smaller(admissible_share(trial(face, pressure, face.left, -face.reach, safe),
                                 trial(face, pressure, face.left, -face.reach, *flux)),
                admissible_share(trial(face, pressure, face.right, face.reach, safe),
                                 trial(face, pressure, face.right, face.reach, *flux)));
    UNROLLED
    for (int s = 0; s < face.slots; s++) {
        const double blend = madd(share, flux->slot[s] - safe.slot[s], safe.slot[s]);
        flux->slot[s] = share < 1 ? (share > 0 ? blend : safe.slot[s]) : flux->slot[s];
    }
    return share;
}

// |u| + c
KERNEL double fastest(const double *point) {
    return larger(point[POINT_SPEED + SOUND_LEFT * ROW], point[POINT_SPEED + SOUND_RIGHT * ROW]);
}

KERNEL double limit_face(Face faces, ptrdiff_t i, FieldRow *row) {
    const Face face = {faces.slots, faces.gamma, faces.reach, faces.left + i, faces.right + i};
    const double speed = larger(fastest(face.left), fastest(face.right));
    Flux safe = {{0}}; // Rusanov's flux
    Flux flux = {{0}};
    UNROLLED
    for (int s = 0; s < face.slots; s++) {
        const int q = POINT_STATE + s * ROW;
        const int f = flux_offset(face.slots, s);
        safe.slot[s] =
            0.5 * madd(-speed, face.right[q] - face.left[q], face.left[f] + face.right[f]);
        flux.slot[s] = row->slot[s][i];
    }
    const double for_density = limit_quantity(face, false, safe, &flux);
    const double for_pressure = limit_quantity(face, true, safe, &flux);
    UNROLLED
    for (int s = 0; s < face.slots; s++) {
        row->slot[s][i] = flux.slot[s];
    }
    return for_density * for_pressure;
}

KERNEL void limit_row(Face faces, int count, FieldRow *flux, double *kept) {
    VECTOR_LOOP
    for (ptrdiff_t i = 0; i < count; i++) {
        kept[i] = limit_face(faces, i, flux);
    }
}

void ISA_NAME(euler_limit_flux)(const Physics *physics, const FacePoints *points, double reach,
                                int count, FieldRow *flux, double *kept) {
    const double *left = points->point[LEFT];
    const double *right = points->point[RIGHT];
    if (physics->axes == 2) {
        limit_row((Face){4, physics->gamma, reach, left, right}, count, flux, kept);
    } else {
        limit_row((Face){3, physics->gamma, reach, left, right}, count, flux, kept);
    }
}
