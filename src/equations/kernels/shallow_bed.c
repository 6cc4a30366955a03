// Where water meets its bed. Deep water keeps its high-order flux and gains the bed's push. Thin
// water, shores and steps take the hydrostatic reconstruction of Audusse, Bouchut, Bristeau, Klein
// and Perthame, SIAM J. Sci. Comput. 25 (2004), which is first order and keeps the depth from going
// negative.
#include "equations/kernels/shallow.h"

// Water is thin if its least depth in the stencil is below these shares of the bed's rise and of
// the greatest depth. From twice that on it is deep.
#define SHARE_OF_RISE 0.25
#define SHARE_OF_DEPTH 0.01
#define LOWEST_SHARE 0.1 // of the first-order depth, which the limiter leaves

typedef struct {
    Vector flux;
    double push[2];
} BedFlux;

typedef struct {
    double trust[CHUNK], depth[CHUNK];
} Soundings;

// How far to trust the high-order flux, and the central reconstruction of the depth d.
static void take_soundings(Frame frame, int reach, const FacePoints *points, Soundings *out) {
    static const double weights[][MAX_GHOSTS] = {
        {7.0 / 12, -1.0 / 12},
        {37.0 / 60, -8.0 / 60, 1.0 / 60},
        {533.0 / 840, -139.0 / 840, 29.0 / 840, -3.0 / 840},
        {1627.0 / 2520, -473.0 / 2520, 127.0 / 2520, -23.0 / 2520, 2.0 / 2520}};
    double least[CHUNK];
    double most[CHUNK];
    double lowest[CHUNK];
    double highest[CHUNK];
    double bed[CHUNK];
    for (int i = 0; i < CHUNK; i++) {
        least[i] = lowest[i] = HUGE_VAL;
        most[i] = highest[i] = -HUGE_VAL;
        out->depth[i] = 0;
        bed[i] = 0.5 * (point_bed(frame, points->point[LEFT] + i) +
                        point_bed(frame, points->point[RIGHT] + i));
    }
    for (int n = 0; n < reach; n++) {
        const double *left = points->point[LEFT - n];
        const double *right = points->point[RIGHT + n];
        const double weight = weights[reach - 2][n];
        VECTOR_LOOP
        for (int i = 0; i < CHUNK; i++) {
            const double before = point_bed(frame, left + i);
            const double after = point_bed(frame, right + i);
            out->depth[i] =
                madd(weight, (left[i] + (before - bed[i])) + (right[i] + (after - bed[i])),
                     out->depth[i]);
            least[i] = smaller(smaller(left[i], right[i]), least[i]);
            most[i] = larger(larger(left[i], right[i]), most[i]);
            lowest[i] = smaller(smaller(before, after), lowest[i]);
            highest[i] = larger(larger(before, after), highest[i]);
        }
    }
    for (int i = 0; i < CHUNK; i++) {
        out->trust[i] = smaller(larger(least[i] / (SHARE_OF_RISE * (highest[i] - lowest[i]) +
                                                   SHARE_OF_DEPTH * most[i]) -
                                           1,
                                       0),
                                1);
    }
}

// Rusanov's flux between the parts of the two cells that stand above the higher bed.
KERNEL BedFlux hydrostatic_flux(Frame frame, double g, const double *left, const double *right) {
    const double bed = larger(point_bed(frame, left), point_bed(frame, right));
    BedFlux result = {{{0}}, {0}};
    PointValues side[2];
    double speed = 0;
    FOR_UNROLLED (n, 0, 2) {
        const double *point = n ? right : left;
        side[n] = load_values(frame, point);
        const double h = side[n].q.of[0];
        const double above = larger(h + (point_bed(frame, point) - bed), 0);
        const double share = velocity_of(h, above);
        speed = larger(fabs(velocity_of(h, side[n].q.of[1 + frame.axis])) + sqrt(g * h), speed);
        FOR_UNROLLED (f, 0, frame.fields) {
            side[n].q.of[f] *= share;
            side[n].f.of[f] *= share;
        }
        side[n].f.of[1 + frame.axis] += 0.5 * g * above * above;
        result.push[n] = 0.5 * g * (h - above) * (h + above);
    }
    FOR_UNROLLED (f, 0, frame.fields) {
        result.flux.of[f] = 0.5 * madd(-speed, side[1].q.of[f] - side[0].q.of[f],
                                       side[0].f.of[f] + side[1].f.of[f]);
    }
    return result;
}

KERNEL double draining_share(double safe, double bold) {
    return bold >= LOWEST_SHARE * safe ? 1 : larger((1 - LOWEST_SHARE) * safe / (safe - bold), 0);
}

KERNEL double mix(double share, double bold, double safe) {
    return share < 1 ? (share > 0 ? madd(share, bold - safe, safe) : safe) : bold;
}

typedef struct {
    double g, reach;
    const double *left, *right;
    const Soundings *soundings;
    double *flux, *kept, *before, *after;
} Faces;

KERNEL void meet_face(Frame frame, Faces faces, ptrdiff_t i) {
    const double *left = faces.left + i;
    const double *right = faces.right + i;
    const BedFlux safe = hydrostatic_flux(frame, faces.g, left, right);
    const double trust = faces.soundings->trust[i];
    const double mass = mix(trust, faces.flux[i], safe.flux.of[0]);
    const double kept = smaller(
        draining_share(*left - faces.reach * safe.flux.of[0], *left - faces.reach * mass),
        draining_share(*right + faces.reach * safe.flux.of[0], *right + faces.reach * mass));
    const double share = trust * smaller(kept, 1);
    const double rise = 0.5 * (point_bed(frame, right) - point_bed(frame, left));
    const double depth = faces.soundings->depth[i];
    FOR_UNROLLED (f, 0, frame.fields) {
        faces.flux[f * ROW + i] = mix(share, faces.flux[f * ROW + i], safe.flux.of[f]);
    }
    faces.before[i] = mix(share, faces.g * rise * (depth + 0.5 * rise), safe.push[0]);
    faces.after[i] = mix(share, -faces.g * rise * (depth - 0.5 * rise), safe.push[1]);
    faces.kept[i] = kept;
}

KERNEL void meet_chunk(Frame frame, Faces faces) {
    VECTOR_LOOP
    for (ptrdiff_t i = 0; i < CHUNK; i++) {
        meet_face(frame, faces, i);
    }
}

void ISA_NAME(shallow_meet_bed)(const Physics *physics, int axis, int stencil_reach,
                                const FacePoints *points, double reach, FaceRow *faces, int first) {
    Soundings soundings;
    take_soundings((Frame){physics->axes, physics->axes + 1, axis}, stencil_reach, points,
                   &soundings);
    const Faces chunk = {physics->g,
                         reach,
                         points->point[LEFT],
                         points->point[RIGHT],
                         &soundings,
                         &faces->flux.field[0][first],
                         &faces->kept[first],
                         &faces->push[0][first],
                         &faces->push[1][first]};
    if (physics->axes == 1) {
        meet_chunk((Frame){1, 2, 0}, chunk);
    } else if (axis == 0) {
        meet_chunk((Frame){2, 3, 0}, chunk);
    } else {
        meet_chunk((Frame){2, 3, 1}, chunk);
    }
}
