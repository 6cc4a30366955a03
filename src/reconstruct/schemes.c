#include "reconstruct/reconstruct.h"

#include "base/names.h"
#include "reconstruct/candidates.h"

ISA_DECLARE(Reconstruction, eno);
ISA_DECLARE(Reconstruction, weno_js);
ISA_DECLARE(Reconstruction, weno_z);
ISA_DECLARE(Reconstruction, weno_m);

const Scheme schemes[SCHEME_COUNT] = {
    {"ENO", ISA_TABLE(eno), 1e-6, false, {2, 3}},
    {"RBF-ENO", ISA_TABLE(eno), 1e-6, true, {3, 4}},
    {"WENO-JS", ISA_TABLE(weno_js), 1e-6, false, {3, 5}},
    {"RBF-WENO-JS", ISA_TABLE(weno_js), 1e-6, true, {3, 5}},
    {"WENO-Z", ISA_TABLE(weno_z), 1e-40, false, {3, 5}},
    {"RBF-WENO-Z", ISA_TABLE(weno_z), 1e-40, true, {3, 5}},
    {"WENO-M", ISA_TABLE(weno_m), 1e-40, false, {3, 5}},
    {"RBF-WENO-M", ISA_TABLE(weno_m), 1e-40, true, {3, 5}},
};

const char *const rbf_switch_names[SWITCH_COUNT] = {"monotone", "central", "curvature", "none"};

bool scheme_choose(const char *name, const Scheme **scheme, Error *error) {
    const char *names[SCHEME_COUNT];
    for (int i = 0; i < SCHEME_COUNT; i++) {
        names[i] = schemes[i].name;
    }
    int index = 0;
    if (!name_choose("scheme", name, names, SCHEME_COUNT, &index, error)) {
        return false;
    }
    *scheme = &schemes[index];
    return true;
}

Method method_with_defaults(const Scheme *scheme, int k) {
    return (Method){
        .scheme = scheme,
        .k = k,
        .epsilon = scheme->epsilon,
        .power = 1,
        .rbf_switch = k == 2 ? SWITCH_CURVATURE : SWITCH_MONOTONE,
        .rbf_guard = true,
    };
}

bool method_check(const Method *method, Error *error) {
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

StencilNeeds method_needs(const Method *method) {
    const bool rbf = method->scheme->rbf;
    return (StencilNeeds){
        .reach = rbf && method->rbf_switch == SWITCH_CURVATURE ? 3 : method->k,
        .centre = rbf && method->k == 2,
    };
}

RbfReport rbf_report(const Method *method, const Stencils *stencils, int index) {
    const Stencil s = load_stencil(stencils, index);
    const Shape shape = shape_parameter(method->k, method->rbf_switch, method->rbf_guard, s);
    return (RbfReport){
        .flat = fabs(s.d1) + fabs(s.d2) <= 1e-9 * fabs(s.c),
        .eta = shape.eta,
        .switched_off = !shape.allowed,
        .guarded = shape.allowed && !shape.regular,
    };
}
