// Face values from cell values: ENO, WENO and their RBF corrections. No grids, no equations.
//
// The face i+1/2 is reconstructed from the upwind-ordered values a b c d e = f(i-2) .. f(i+2),
// given as c and the differences D0..D3 = b-a .. e-d.
#pragma once

#include "base/common.h"
#include "base/isa.h"

#include <stddef.h>

enum { STENCIL_GROUP = 64, STENCIL_BATCH = MAX_FIELDS * STENCIL_GROUP };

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

typedef struct Reconstruction Reconstruction;

// Writes face value - (c + d) / 2 for the first `count` stencils, and the rest of their last group,
// in this unit, which makes the coefficients whole numbers.
#define INCREMENT_UNIT (1.0 / 6)
typedef void Reconstructor(const Reconstruction *method, const Stencils *stencils, int count,
                           double *increment);

typedef struct {
    const char *name;
    Reconstructor *kernel[ISA_COUNT];
    double epsilon; // the customary one for these weights
    bool rbf;
    int order[2]; // on smooth monotone data, for k = 2 and 3
} Scheme;

// The paper's four come first, each polynomial scheme before its RBF twin.
enum { PAPER_SCHEME_COUNT = 4 };
extern const Scheme schemes[];
extern const int scheme_count;

#define DEFAULT_SCHEME "RBF-WENO-JS"

struct Reconstruction {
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
Reconstruction reconstruction_with_defaults(const Scheme *scheme, int k);
bool reconstruction_check(const Reconstruction *method, Error *error);

// The parts of Stencils that a method reads.
typedef struct {
    int reach; // cells on each side of the face, over both winds: 3, or 2 without D0 and D3
    bool centre;
} StencilNeeds;

StencilNeeds reconstruction_needs(const Reconstruction *method);

// What the RBF correction does at one face.
typedef struct {
    double eta; // as used: 0 where the switch or the guard acted
    bool switched_off, guarded;
    bool flat; // the data are constant to within 1e-9
} RbfReport;

RbfReport rbf_report(const Reconstruction *method, const Stencils *stencils, int index);
