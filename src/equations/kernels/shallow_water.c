// The shallow water equations over a bed b: h_t + div(h u) = 0, (h u)_t + div(h u u) + g h grad(h +
// b) = 0.
#include "base/box.h"
#include "equations/dam_break.h"
#include "equations/derived.h"
#include "equations/kernels/shallow.h"

#define DRY 1e-10 // of the greatest depth

static void to_conserved(const Physics *physics, const double *primitive, double *conserved) {
    conserved[0] = primitive[0];
    for (int f = 1; f <= physics->axes; f++) {
        conserved[f] = primitive[0] * primitive[f];
    }
}

static void to_primitive(const Physics *physics, const double *conserved, double *primitive) {
    primitive[0] = conserved[0];
    for (int f = 1; f <= physics->axes; f++) {
        primitive[f] = isnan(conserved[0]) ? conserved[0] : velocity_of(conserved[0], conserved[f]);
    }
}

static void primitives(const Physics *physics, const Cells *cells, int count, FieldRow *out) {
    memcpy(out->field[0], cells->field[0], (size_t)count * sizeof(double));
    for (int f = 1; f <= physics->axes; f++) {
        for (int i = 0; i < count; i++) {
            out->field[f][i] = velocity_of(cells->field[0][i], cells->field[f][i]);
        }
    }
}

static double pressure(const Physics *physics, Vector q) {
    return 0.5 * physics->g * q.of[0] * q.of[0];
}

static Vector flux_of(const Physics *physics, int axis, Vector q) {
    Vector flux = {{q.of[1 + axis]}};
    for (int f = 1; f <= physics->axes; f++) {
        flux.of[f] = q.of[f] * velocity_of(q.of[0], q.of[1 + axis]) +
                     (f == 1 + axis ? pressure(physics, q) : 0);
    }
    return flux;
}

static double bed_force(const Physics *physics, Vector q, Vector slope) {
    return -physics->g * q.of[0] * slope.of[physics->axes + 1];
}

static void load_points(const Physics *physics, int plane, const Cells *cells, int count,
                        double *points) {
    const int axes = physics->axes;
    const double *h = cells->field[0];
    (void)plane;
    for (int f = 0; f <= axes + 1; f++) {
        memcpy(points + POINT_STATE + f * ROW, cells->field[f], (size_t)count * sizeof *points);
    }
    for (int n = 0; n < axes * axes; n++) {
        const double *normal = cells->field[1 + n / axes];
        const double *carried = cells->field[1 + n % axes];
        double *flux = points + flux_offset((Frame){axes, axes + 1, n / axes}, 1 + n % axes);
        VECTOR_LOOP
        for (int i = 0; i < count; i++) {
            flux[i] = carried[i] * velocity_of(h[i], normal[i]);
        }
    }
}

// u - c, u or u + c; NaN if the depth is negative.
KERNEL double wave_speed(double g, double h, double momentum, int wave) {
    return velocity_of(h, momentum) + (wave - 1) * sqrt(g * h);
}

static void load_speeds(const Physics *physics, int plane, int count, double *points) {
    const double g = physics->g;
    (void)plane;
    for (int axis = 0; axis < physics->axes; axis++) {
        const double *momentum = points + POINT_STATE + (1 + axis) * ROW;
        VECTOR_LOOP
        for (int i = 0; i < count; i++) {
            FOR_UNROLLED (wave, 0, MAX_WAVES) {
                points[speed_offset(axis, wave) + i] =
                    fabs(wave_speed(g, points[POINT_STATE + i], momentum[i], wave));
            }
        }
    }
}

static Survey survey(const Physics *physics, const Cells *cells, int64_t count) {
    const double *h = cells->field[0];
    Survey found = {.values = count > 0 ? range_of_row(h, count) : EMPTY_RANGE};
    for (int axis = 0; axis < physics->axes; axis++) {
        Peak peaks[MAX_WAVES] = {0};
        for (int64_t i = 0; i < count; i++) {
            FOR_UNROLLED (wave, 0, MAX_WAVES) {
                peaks[wave] = peak_with(
                    peaks[wave], wave_speed(physics->g, h[i], cells->field[1 + axis][i], wave));
            }
        }
        for (int wave = 0; wave < MAX_WAVES; wave++) {
            found.fastest.along[axis][wave] = peak_value(peaks[wave]);
        }
    }
    return found;
}

// A depth that is negative by round-off becomes 0.
static void settle(const Physics *physics, double size, double *h, int64_t plane, int count) {
    for (int f = physics->axes; f >= 0; f--) {
        double *values = h + f * plane;
        const Range empty = {-1e-15 * size, f > 0 ? DRY * size : 0};
        VECTOR_LOOP
        for (int i = 0; i < count; i++) {
            values[i] = h[i] >= empty.low && h[i] <= empty.high ? 0 : values[i];
        }
    }
}

static Vector sizes(const Physics *physics, Vector q) {
    const double momentum =
        hypot(q.of[1], physics->axes > 1 ? q.of[2] : 0) + q.of[0] * sqrt(physics->g * q.of[0]);
    return (Vector){{q.of[0], momentum, momentum}};
}

// The range of the depth is mostly the bed's, and says nothing of the waves. So this suits small
// ones.
static Vector flux_sizes(const Physics *physics, const Range *primitives, double fastest,
                         bool characteristic) {
    (void)fastest;
    const double c = sqrt(physics->g * primitives[0].high);
    const double mass = 1e-4 * primitives[0].high * c;
    return (Vector){{mass, characteristic ? mass : mass * c, mass * c}};
}

static Vector meet(const Physics *physics, int side, Vector inside, Vector far) {
    const int normal = 1 + side / 2;
    const double outward = side_outward(side);
    const DamBreak dam =
        dam_break_solve(physics->g, (Water){inside.of[0], outward * inside.of[normal]},
                        (Water){far.of[0], outward * far.of[normal]});
    const Water water = dam_break_sample(&dam, 0);
    Vector met = water.u >= 0 ? inside : far;
    met.of[0] = water.h;
    met.of[normal] = outward * water.u;
    return met;
}

#define IN_ANY_DIMENSION                                                                           \
    .waves = 3, .derived = water_derived,                                                          \
    .wave_of_field = {[WAVE_LEFT] = 0, [WAVE_RIGHT] = 2, [WAVE_SHEAR] = 1},                        \
    .primitive = {"h", "u", "v"}, .conserved = {"h", "h_u", "h_v"},                                \
    .label = {"depth h", "velocity u", "velocity v"}, .positive = {true}, .may_vanish = true,      \
    .odd_at_wall = {{[1] = true}, {[2] = true}}, .to_conserved = to_conserved,                     \
    .to_primitive = to_primitive, .load_points = load_points, .load_speeds = load_speeds,          \
    .survey = survey, .primitives = primitives, .flux = flux_of, .flux_sizes = flux_sizes,         \
    .meet = meet, .sizes = sizes, .pressure = pressure, .meet_bed = ISA_NAME(shallow_meet_bed),    \
    .bed_force = bed_force, .settle = settle

const EquationFamily ISA_NAME(shallow_water) = {.parameters = {"g", "bed"},
                                                .in = {
                                                    {.fields = 2,
                                                     .components = &ISA_NAME(shallow_components_1d),
                                                     .characteristics = &ISA_NAME(shallow_waves_1d),
                                                     IN_ANY_DIMENSION},
                                                    {.fields = 3,
                                                     .components = &ISA_NAME(shallow_components_2d),
                                                     .characteristics = &ISA_NAME(shallow_waves_2d),
                                                     IN_ANY_DIMENSION},
                                                }};
