// Face values from cell values: ENO, WENO and their RBF corrections. No grids, no equations.
//
// The face i+1/2 is reconstructed from the upwind-ordered values a b c d e = f(i-2) .. f(i+2),
// given as c and the differences D0..D3 = b-a .. e-d.
#pragma once

#include "base/isa.h"

#include <stddef.h>

enum { STENCIL_BATCH = 256, STENCIL_GROUP = 64 };

typedef struct {
    _Alignas(64) double difference[4][STENCIL_BATCH]; // D0..D3
    double centre[STENCIL_BATCH];                     // c
    double epsilon[STENCIL_BATCH / STENCIL_GROUP];    // of the weights, for each group
} Stencils;

// Where the RBF correction is used; see docs/method.md.
typedef enum {
    SWITCH_MONOTONE,
    SWITCH_CENTRAL,
    SWITCH_CURVATURE, // k = 2 only
    SWITCH_NONE,
    SWITCH_COUNT,
} RbfSwitch;

extern const char *const rbf_switch_names[SWITCH_COUNT];

typedef struct Method Method;

// Writes face value - (c + d) / 2 for the first `count` stencils, and the rest of their last group,
// in this unit, which makes the coefficients whole numbers.
#define INCREMENT_UNIT (1.0 / 6)
typedef void Reconstruction(const Method *method, const Stencils *stencils, int count,
                            double *increment);

typedef struct {
    const char *name;
    Reconstruction *kernel[ISA_COUNT];
    double epsilon; // the customary one for these weights
    bool rbf;
    int order[2]; // on smooth monotone data, for k = 2 and 3
} Scheme;

// The paper's four come first, each polynomial scheme before its RBF twin.
enum { PAPER_SCHEME_COUNT = 4, SCHEME_COUNT = 8 };
extern const Scheme schemes[SCHEME_COUNT];

#define DEFAULT_SCHEME "RBF-WENO-JS"

struct Method {
    const Scheme *scheme;
    int k; // cells in a candidate stencil: 2 or 3
    double epsilon;
    bool relative; // epsilon is that for fluxes of size 1, and scales with their square
    int power;     // of the Z weights
    RbfSwitch rbf_switch;
    bool rbf_guard;
};

// The weights share a denominator that holds epsilon^4, which must not underflow.
#define SMALLEST_EPSILON 1e-70
enum { LARGEST_POWER = 3 };

bool scheme_choose(const char *name, const Scheme **scheme, Error *error);
Method method_with_defaults(const Scheme *scheme, int k);
bool method_check(const Method *method, Error *error);

// The parts of Stencils that a method reads.
typedef struct {
    int reach; // cells on each side of the face, over both winds: 3, or 2 without D0 and D3
    bool centre;
} StencilNeeds;

StencilNeeds method_needs(const Method *method);

// What the RBF correction does at one face.
typedef struct {
    double eta; // as used: 0 where the switch or the guard acted
    bool switched_off, guarded;
    bool flat; // the data are constant to within 1e-9
} RbfReport;

RbfReport rbf_report(const Method *method, const Stencils *stencils, int index);
