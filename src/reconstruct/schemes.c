#include "reconstruct/reconstruct.h"

#include "base/names.h"
#include "reconstruct/candidates.h"

// Each row: the name, the file in kernels/, and the rest of a Scheme.
// clang-format off
#define SCHEMES(ROW) \
    ROW("ENO",         eno,     .epsilon = 1e-6,  .order = {2, 3}) \
    ROW("RBF-ENO",     eno,     .epsilon = 1e-6,  .order = {3, 4}, .rbf = true) \
    ROW("WENO-JS",     weno_js, .epsilon = 1e-6,  .order = {3, 5}) \
    ROW("RBF-WENO-JS", weno_js, .epsilon = 1e-6,  .order = {3, 5}, .rbf = true) \
    ROW("WENO-Z",      weno_z,  .epsilon = 1e-40, .order = {3, 5}) \
    ROW("RBF-WENO-Z",  weno_z,  .epsilon = 1e-40, .order = {3, 5}, .rbf = true) \
    ROW("WENO-M",      weno_m,  .epsilon = 1e-40, .order = {3, 5}) \
    ROW("RBF-WENO-M",  weno_m,  .epsilon = 1e-40, .order = {3, 5}, .rbf = true)
// clang-format on

#define DECLARE(name, file, ...) ISA_DECLARE(Reconstructor, file);
#define DEFINE(name, file, ...) {name, ISA_TABLE(file), __VA_ARGS__},
SCHEMES(DECLARE) // NOLINT(readability-redundant-declaration): twins share a kernel
const Scheme schemes[] = {SCHEMES(DEFINE)};
const int scheme_count = COUNT_OF(schemes);

const char *const rbf_switch_names[SWITCH_COUNT] = {"monotone", "central", "curvature", "none"};

bool scheme_choose(const char *name, const Scheme **scheme, Error *error) {
    const char *names[COUNT_OF(schemes)];
    for (int i = 0; i < scheme_count; i++) {
        names[i] = schemes[i].name;
    }
    int index = 0;
    if (!name_choose("scheme", name, names, scheme_count, &index, error)) {
        return false;
    }
    *scheme = &schemes[index];
    return true;
}

Reconstruction reconstruction_with_defaults(const Scheme *scheme, int k) {
    return (Reconstruction){
        .scheme = scheme,
        .k = k,
        .epsilon = scheme->epsilon,
        .power = 1,
        .rbf_switch = k == 2 ? SWITCH_CURVATURE : SWITCH_MONOTONE,
        .rbf_guard = true,
    };
}

bool reconstruction_check(const Reconstruction *method, Error *error) {
    if (!(method->epsilon >= SMALLEST_EPSILON && method->epsilon <= 1 / SMALLEST_EPSILON)) {
        return BAD_INPUT(error, "weno_epsilon: expected a number from %g to %g, got %g",
                         SMALLEST_EPSILON, 1 / SMALLEST_EPSILON, method->epsilon);
    }
    if (method->power < 1 || method->power > LARGEST_POWER) {
        return BAD_INPUT(error, "weno_power: expected 1 to %d, got %d", LARGEST_POWER,
                         method->power);
    }
    if (method->scheme->rbf && method->k == 3 && method->rbf_switch == SWITCH_CURVATURE) {
        return BAD_INPUT(error, "rbf_switch: \"curvature\" is for k=2 only; for k=3 choose from "
                                "monotone, central, none");
    }
    return true;
}

StencilNeeds reconstruction_needs(const Reconstruction *method) {
    const bool rbf = method->scheme->rbf;
    return (StencilNeeds){
        .reach = rbf && method->rbf_switch == SWITCH_CURVATURE ? 3 : method->k,
        .centre = rbf && method->k == 2,
    };
}

RbfReport rbf_report(const Reconstruction *method, const Stencils *stencils, int index) {
    const Stencil s = load_stencil(stencils, index);
    const Shape shape = shape_parameter(method->k, method->rbf_switch, method->rbf_guard, s);
    return (RbfReport){
        .flat = fabs(s.d1) + fabs(s.d2) <= 1e-9 * fabs(s.c),
        .eta = shape.eta,
        .switched_off = !shape.allowed,
        .guarded = shape.allowed && !shape.regular,
    };
}
