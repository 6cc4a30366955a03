// What the solver needs to know of a conservation law q_t + f(q)_x + g(q)_y = 0.
#pragma once

#include "equations/rows.h"

typedef enum { EQUATION_ADVECTION, EQUATION_BURGERS, EQUATION_EULER, EQUATION_COUNT } EquationKind;

typedef struct {
    EquationKind kind;
    int axes; // 1 or 2
    double velocity[MAX_AXES];
    double gamma;
    double gravity[MAX_AXES];
} Physics;

typedef struct {
    double along[MAX_AXES][MAX_WAVES];
} Speeds;

// The two passes around the reconstruction; see splitting.h. `flux` points into a FieldRow.
typedef struct {
    void (*split)(const Physics *physics, StencilNeeds needs, const FacePoints *points,
                  Chunk *chunk);
    void (*join)(const FacePoints *points, const Chunk *chunk, double *flux);
} Basis;

typedef struct {
    int fields, waves;
    const char *primitive[MAX_FIELDS]; // the names in case files and output
    const char *conserved[MAX_FIELDS];
    bool positive[MAX_FIELDS];     // primitives that must stay above zero
    int wave_of_field[MAX_FIELDS]; // of characteristic fields; waves are ordered by signed speed
    bool odd_at_wall[MAX_AXES][MAX_FIELDS];

    void (*to_conserved)(const Physics *physics, const double *primitive, double *conserved);
    void (*to_primitive)(const Physics *physics, const double *conserved, double *primitive);

    // Fills the state, the fluxes along each axis and the averaging terms of `count` points.
    void (*load_points)(const Physics *physics, const Cells *cells, int count, double *points);

    // Adds the |wave speeds| to points that have been loaded.
    void (*load_speeds)(const Physics *physics, int count, double *points);

    // The largest |speed| of each wave; not finite if any cell is not admissible.
    Speeds (*fastest)(const Physics *physics, const Cells *cells, int64_t count);

    const Basis *components[MAX_AXES];
    const Basis *characteristics[MAX_AXES];

    // The rest may be NULL.

    // Blends a chunk's fluxes with first-order ones so that q_left - reach * flux and
    // q_right + reach * flux stay admissible. Writes the share of the high-order flux that is kept.
    void (*limit_flux)(const Physics *physics, int axis, const FacePoints *points, double reach,
                       double *flux, double *kept);

    // Writes gravity's source term.
    void (*gravity)(const Physics *physics, const Cells *cells, int count, FieldRow *source);
} Equation;

// An equation in one and two dimensions.
typedef struct {
    Equation in[MAX_AXES];
} EquationFamily;

bool equation_choose(const char *name, EquationKind *kind, Error *error);
const char *equation_name(EquationKind kind);
const Equation *equation_for(const Physics *physics, Isa isa);
