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
    Frame frame;
    double gamma, reach;
    const double *left, *right;
} Face;

// The density or the pressure of q + step * flux.
KERNEL double trial(Face face, bool pressure, const double *point, double step, Vector flux) {
    Vector state = point_state(face.frame.fields, point);
    FOR_UNROLLED (f, 0, face.frame.fields) {
        state.of[f] = madd(step, flux.of[f], state.of[f]);
    }
    return pressure ? gas_state_pressure(face.frame.axes, face.gamma, state) : state.of[0];
}

// The share of the way from `safe` to `bold` that stays above the bound; 0 if `bold` is NaN.
KERNEL double admissible_share(double safe, double bold) {
    const double bound = LOWEST_SHARE * safe;
    const double share = larger((safe - bound) / (safe - bold), 0);
    return safe > 0 ? (bold >= bound ? 1 : share) : 0;
}

KERNEL double limit_quantity(Face face, bool pressure, Vector safe, Vector *flux) {
    const double share =
        smaller(admissible_share(trial(face, pressure, face.left, -face.reach, safe),
                                 trial(face, pressure, face.left, -face.reach, *flux)),
                admissible_share(trial(face, pressure, face.right, face.reach, safe),
                                 trial(face, pressure, face.right, face.reach, *flux)));
    FOR_UNROLLED (f, 0, face.frame.fields) {
        const double blend = madd(share, flux->of[f] - safe.of[f], safe.of[f]);
        flux->of[f] = share < 1 ? (share > 0 ? blend : safe.of[f]) : flux->of[f];
    }
    return share;
}

// |u| + c
KERNEL double fastest(int axis, const double *point) {
    return larger(point[speed_offset(axis, SOUND_LEFT)], point[speed_offset(axis, SOUND_RIGHT)]);
}

KERNEL double limit_face(Face faces, ptrdiff_t i, double *fluxes) {
    const Frame frame = faces.frame;
    const Face face = {frame, faces.gamma, faces.reach, faces.left + i, faces.right + i};
    const double speed = larger(fastest(frame.axis, face.left), fastest(frame.axis, face.right));
    const PointValues left = load_values(frame, face.left);
    const PointValues right = load_values(frame, face.right);
    Vector safe = {{0}}; // Rusanov's flux
    Vector flux = {{0}};
    FOR_UNROLLED (f, 0, frame.fields) {
        safe.of[f] = 0.5 * madd(-speed, right.q.of[f] - left.q.of[f], left.f.of[f] + right.f.of[f]);
        flux.of[f] = fluxes[f * ROW + i];
    }
    const double for_density = limit_quantity(face, false, safe, &flux);
    const double for_pressure = limit_quantity(face, true, safe, &flux);
    FOR_UNROLLED (f, 0, frame.fields) {
        fluxes[f * ROW + i] = flux.of[f];
    }
    return for_density * for_pressure;
}

KERNEL void limit_chunk(int axes, Face faces, double *flux, double *kept) {
    faces.frame = gas_frame(axes, faces.frame.axis);
    VECTOR_LOOP
    for (ptrdiff_t i = 0; i < CHUNK; i++) {
        kept[i] = limit_face(faces, i, flux);
    }
}

void ISA_NAME(euler_limit_flux)(const Physics *physics, int axis, const FacePoints *points,
                                double reach, double *flux, double *kept) {
    const Face faces = {
        {.axis = axis}, physics->gamma, reach, points->point[LEFT], points->point[RIGHT]};
    WITH_AXES(physics->axes, limit_chunk, faces, flux, kept);
}
