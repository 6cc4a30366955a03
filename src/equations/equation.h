// What the solver needs to know of a conservation law q_t + div f(q) = 0.
#pragma once

#include "equations/rows.h"
#include "formula/formula.h"

// A row for each equation: its name, which is also that of its file in kernels/.
#define EQUATIONS(ROW) ROW(advection) ROW(burgers) ROW(euler) ROW(scalar) ROW(shallow_water)

#define EQUATION_KIND(name) EQUATION_##name,
typedef enum { EQUATIONS(EQUATION_KIND) EQUATION_COUNT } EquationKind;

typedef struct {
    EquationKind kind;
    int axes;
    double velocity[MAX_AXES];
    double gamma;
    double gravity[MAX_AXES];
    double g;                // of shallow water
    Formula *flux[MAX_AXES]; // of u, the coordinates and t
    Formula *viscosity;      // of the last diffused quantity; NULL if there is none
    double prandtl;

    // What the flux needs beside the fields: a velocity, a bed, or the coordinates and t. Each is
    // stored after the fields like one of them, so it has ghosts and is in every Vector and row of
    // Cells.
    int coefficient_count;
    Formula *coefficient[MAX_FIELDS - 1];
} Physics;

typedef struct {
    double along[MAX_AXES][MAX_WAVES];
} Speeds;

// What a look at some cells found. Start from NOTHING_SURVEYED.
typedef struct {
    Speeds fastest; // the largest |speed| of each wave
    Range values;   // of a scalar, or of a depth
    bool inadmissible;
} Survey;

#define NOTHING_SURVEYED ((Survey){.values = EMPTY_RANGE})

static inline void survey_add(Survey *survey, const Survey *found) {
    for (int axis = 0; axis < MAX_AXES; axis++) {
        for (int wave = 0; wave < MAX_WAVES; wave++) {
            const double speed = found->fastest.along[axis][wave];
            survey->fastest.along[axis][wave] = larger(speed, survey->fastest.along[axis][wave]);
            survey->inadmissible |= !isfinite(speed);
        }
    }
    survey->values = range_union(survey->values, found->values);
    survey->inadmissible |= found->inadmissible;
}

static inline double fastest_along(const Survey *survey, int axis) {
    double fastest = 0;
    for (int wave = 0; wave < MAX_WAVES; wave++) {
        fastest = larger(survey->fastest.along[axis][wave], fastest);
    }
    return fastest;
}

static inline double fastest_of(const Survey *survey) {
    double fastest = 0;
    for (int axis = 0; axis < MAX_AXES; axis++) {
        fastest = larger(fastest_along(survey, axis), fastest);
    }
    return fastest;
}

// The passes around the reconstruction; see splitting.h. `flux` points into a FieldRow.
typedef struct {
    void (*split)(const Physics *physics, StencilNeeds needs, const FacePoints *points,
                  Chunk *chunk);
    void (*floor)(const Vector *scale, Chunk *chunk); // of the split stencils, once they are scaled
    void (*join)(const FacePoints *points, const Chunk *chunk, double *flux);
} Basis;

// For each axis.
typedef struct {
    Basis along[MAX_AXES];
} Bases;

// A quantity that follows from the primitives at one point.
typedef struct {
    const char *name, *label;
    double (*of)(const Physics *physics, Vector primitive);
    bool over_next; // a profile shows the next one too
} Derived;

// At a run of faces: the diffused quantities, then the viscosity; and their derivatives along each
// axis. Along the faces, only those of the normal velocity and of the velocity that way are there.
typedef struct {
    FieldRow value, gradient[MAX_AXES];
} FaceGradients;

// The fluxes through a run of faces, and what goes with them.
typedef struct {
    FieldRow flux;
    double kept[ROW];    // the limiter's share of the high-order flux
    double push[2][ROW]; // of a bed: what the cells before and after the face see beside the flux
                         // of normal momentum
    FieldRow viscous;
} FaceRow;

typedef struct {
    int fields, waves;
    const char *primitive[MAX_FIELDS]; // the names in case files and output
    const char *conserved[MAX_FIELDS];
    const char *label[MAX_FIELDS]; // of the primitives, in figures
    bool positive[MAX_FIELDS];     // primitives that must stay above zero
    const Derived *derived;        // up to one without a name; may be NULL
    bool may_vanish;               // or only not below it
    int wave_of_field[MAX_FIELDS]; // of characteristic fields; waves are ordered by signed speed

    bool odd_at_wall[MAX_AXES][MAX_FIELDS];

    void (*to_conserved)(const Physics *physics, const double *primitive, double *conserved);
    void (*to_primitive)(const Physics *physics, const double *conserved, double *primitive);

    // Fills the state, the fluxes along a plane's axes and the averaging terms of `count` points.
    void (*load_points)(const Physics *physics, int plane, const Cells *cells, int count,
                        double *points);

    // Adds the |wave speeds| to points that have been loaded.
    void (*load_speeds)(const Physics *physics, int plane, int count, double *points);

    // A speed is not finite if any cell is not admissible.
    Survey (*survey)(const Physics *physics, const Cells *cells, int64_t count);
    void (*primitives)(const Physics *physics, const Cells *cells, int count, FieldRow *primitives);
    Vector (*flux)(const Physics *physics, int axis, Vector conserved);
    // How large each field's flux is, to scale the weights' epsilon, if the primitives span these
    // ranges.
    Vector (*flux_sizes)(const Physics *physics, const Range *primitives, double fastest,
                         bool characteristic);
    // The primitives on an open side, between those inside and those far away.
    Vector (*meet)(const Physics *physics, int side, Vector inside, Vector far);

    const Bases *components, *characteristics;

    // The rest may be NULL.

    // Whether mirroring the state at a wall across this axis fails to stop the flux.
    bool (*crosses_walls)(const Physics *physics, int axis);

    // For a flux whose speed may peak between two states: the largest |speed| over the values from
    // each left cell to the right one, where `size` is the range of all. Then survey() finds no
    // speeds.
    void (*face_speeds)(const Physics *physics, int axis, const Cells *left, const Cells *right,
                        int count, double size, double *speeds);
    // Replaces a chunk's fluxes where the water is thin, and sets their push. With a `reach` above
    // 0 it does the work of limit_flux too.
    void (*meet_bed)(const Physics *physics, int axis, int stencil_reach, const FacePoints *points,
                     double reach, FaceRow *faces, int first);
    // The force that a rise of the coefficients along an axis exerts that way.
    double (*bed_force)(const Physics *physics, Vector conserved, Vector slope);
    // Stills the new cells that are as good as empty, beside the largest value `size`.
    void (*settle)(const Physics *physics, double size, double *first, int64_t plane, int count);
    // The part of the momentum's flux that is the same in all directions.
    double (*pressure)(const Physics *physics, Vector conserved);

    // Viscosity acts on the gradients of these: with more than one, the velocities and then
    // another.
    const char *diffused[MAX_FIELDS];
    // Writes them, then the viscosity. Returns the range of the diffusivity, NaN if that is.
    Range (*load_diffused)(const Physics *physics, const Cells *cells, int count, double *first,
                           int64_t plane);
    void (*viscous_flux)(const Physics *physics, int axis, const FaceGradients *faces, int count,
                         FieldRow *flux);

    // Blends a chunk's fluxes with first-order ones so that q_left - reach * flux and
    // q_right + reach * flux stay admissible. Writes the share of the high-order flux that is kept.
    void (*limit_flux)(const Physics *physics, int axis, const FacePoints *points, double reach,
                       double *flux, double *kept);

    // Writes gravity's source term.
    void (*gravity)(const Physics *physics, const Cells *cells, int count, FieldRow *source);
    // The fastest that a source changes any cell, relative to its state.
    double (*pace)(const Physics *physics, const Cells *cells, const FieldRow *source, int count);
    // How large each conserved quantity is in this state, even if it happens to be 0.
    Vector (*sizes)(const Physics *physics, Vector conserved);
    // Turns the primitives inside a wall, the nearest first, into those beyond it, but for their
    // reflection. `push` is the outward force on each cell's volume, times its width.
    void (*stratify)(const Physics *physics, int ghosts, const double *push, Vector *primitives);
    // Raises `jumps` to the jump in speed at any shock along an axis, whose cells lie `stride`
    // apart.
    void (*shock_jumps)(const Physics *physics, const Cells *cells, int along, ptrdiff_t stride,
                        int count, double *jumps);
    // A quick test, along all axes at once: false only if shock_jumps would find nothing.
    bool (*may_have_shocks)(const Physics *physics, const Cells *cells, const int64_t *strides,
                            int count);
    // The lowest signal speed behind any strong front along that axis; infinite if there is none.
    double (*slowest_front)(const Physics *physics, const Cells *cells, ptrdiff_t stride,
                            int64_t count);
} Equation;

typedef struct {
    const char *parameters[8]; // the case keys that it takes, beside those that all do
    Equation in[MAX_AXES];     // each dimension; without fields if it has no such form
} EquationFamily;

bool equation_choose(const char *name, EquationKind *kind, Error *error);
const char *equation_name(EquationKind kind);
const Equation *equation_for(const Physics *physics, Isa isa);

bool equation_takes(EquationKind kind, const char *key);

static inline int diffused_count(const Equation *equation) {
    return equation->fields > 1 ? equation->fields - 1 : 1;
}
