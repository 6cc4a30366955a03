// What is to be solved: the equation, the grid, and the initial and boundary data.
#pragma once

#include "mesh/grid.h"
#include "problem/state.h"

typedef enum { BC_PERIODIC, BC_OUTFLOW, BC_WALL, BC_DIRICHLET, BC_OPEN, BC_COUNT } BoundaryType;

// Whether the condition needs a state beyond the side.
static inline bool takes_state(BoundaryType type) {
    return type == BC_DIRICHLET || type == BC_OPEN;
}

typedef struct {
    BoundaryType type;
    State state; // its `where`, and the fields that replace the initial data's
} Condition;

// The first condition whose `where` holds applies.
typedef struct {
    int count;
    Condition *conditions;
} Side;

typedef struct {
    Physics physics;
    const Equation *equation; // for names and conversions; the solver picks its own kernels
    Grid grid;
    double final_time;
    StateList initial;
    Side sides[SIDE_COUNT];
    State source;          // one formula for each conserved quantity
    bool balanced;         // a steady state is kept to round-off
    StateList equilibrium; // that state, unless it is the initial one
} Problem;

void problem_free(Problem *p);

extern const char *const side_names[SIDE_COUNT];

bool problem_is_periodic(const Problem *p, int axis);
bool side_has(const Side *side, BoundaryType type);
// Whether a condition on the side leaves a field to the initial data.
bool side_uses_initial(const Problem *p, int side);
Vector problem_primitive(const Problem *p, Vector conserved);
Vector problem_conserved(const Problem *p, Vector primitive);
bool problem_has_gravity(const Problem *p);
bool problem_has_source(const Problem *p);
bool problem_same_forcing(const Problem *a, const Problem *b);

// The condition at a point of a side.
bool problem_find_condition(const Problem *p, int side, const Point *point,
                            const Condition **condition, Error *error);

// The initial state that supplies the fields which a condition leaves out at a point, or
// NULL if it leaves none out. With that, the state which the condition imposes there.
bool problem_find_fallback(const Problem *p, const Condition *condition, const Point *point,
                           const State **fallback, Error *error);
bool problem_boundary_state(const Problem *p, const Condition *condition, const State *fallback,
                            const Point *point, double *primitive, Error *error);

// The values that a scalar in this range can take by reflection.
Range with_wall_images(const Problem *p, Range range);
