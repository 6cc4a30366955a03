// rbfweno_reconstruct(): the solver's kernels on a plain array.
#include "api/status.h"
#include "base/common.h"
#include "base/names.h"
#include "reconstruct/reconstruct.h"

#include <fenv.h>

static bool read_method(rbfweno_method given, Reconstruction *method, Error *error) {
    const Scheme *scheme = NULL;
    if (!scheme_choose(given.scheme ? given.scheme : DEFAULT_SCHEME, &scheme, error)) {
        return false;
    }
    if (given.k != 0 && given.k != 2 && given.k != 3) {
        return BAD_INPUT(error, "k: expected 2 or 3, got %d", given.k);
    }
    *method = reconstruction_with_defaults(scheme, given.k ? given.k : 3);
    method->power = given.weno_power ? given.weno_power : method->power;
    method->epsilon = given.weno_epsilon != 0 ? given.weno_epsilon : method->epsilon;
    method->rbf_guard = !given.no_rbf_guard;
    int index = (int)method->rbf_switch;
    if (given.rbf_switch && !name_choose("rbf_switch", given.rbf_switch, rbf_switch_names,
                                         SWITCH_COUNT, &index, error)) {
        return false;
    }
    method->rbf_switch = (RbfSwitch)index;
    return reconstruction_check(method, error);
}

// `centres` points at the upwind cell of the first face; `downwind` is +1 or -1.
static void reconstruct_side(const Reconstruction *method, Isa isa, const double *centres,
                             ptrdiff_t downwind, int64_t count, double *faces) {
    Stencils stencils = {0}; // the kernels read whole groups
    for (int group = 0; group < COUNT_OF(stencils.epsilon); group++) {
        stencils.epsilon[group] = method->epsilon;
    }
    for (int64_t first = 0; faces && first < count; first += STENCIL_BATCH) {
        const int batch = (int)min_index(STENCIL_BATCH, count - first);
        const double *c = centres + first;
        double increment[STENCIL_BATCH];
        for (int d = 0; d < 4; d++) {
            for (int i = 0; i < batch; i++) {
                stencils.difference[d][i] = c[i + (d - 1) * downwind] - c[i + (d - 2) * downwind];
            }
        }
        for (int i = 0; i < batch; i++) {
            stencils.centre[i] = c[i];
        }
        method->scheme->kernel[isa](method, &stencils, batch, increment);
        for (int i = 0; i < batch; i++) {
            faces[first + i] =
                c[i] + (0.5 * stencils.difference[2][i] + INCREMENT_UNIT * increment[i]);
        }
    }
}

rbfweno_status rbfweno_reconstruct(const rbfweno_method *method, const double *values, size_t count,
                                   double *from_left, double *from_right, rbfweno_error *error) {
    Error cause;
    Reconstruction chosen;
    Isa isa = ISA_BASELINE;
    const bool ok = ((values && count >= 6) ||
                     BAD_INPUT(&cause, "a face needs 6 values, got %zu", values ? count : 0)) &&
                    read_method(method ? *method : (rbfweno_method){0}, &chosen, &cause) &&
                    isa_select(&isa, &cause);
    if (ok) {
        fenv_t host;
        feholdexcept(&host); // the kernels compute values such as 0/0, and discard them
        reconstruct_side(&chosen, isa, values + 2, 1, (int64_t)count - 5, from_left);
        reconstruct_side(&chosen, isa, values + 3, -1, (int64_t)count - 5, from_right);
        fesetenv(&host);
    }
    return publish(ok, &cause, error);
}
