// What the RBF schemes decide at a face, for diagnostics.
#include "reconstruct/candidates.h"
#include "reconstruct/fit.h"

const char *const *rbf_report_names(const Scheme *scheme) {
    static const char *const eta[] = {"eta", "switch", "guard", NULL};
    static const char *const fit[] = {"s", "trust", NULL};
    return scheme->uses & USES_ETA ? eta : scheme->uses & USES_FIT ? fit : NULL;
}

RbfReport rbf_report(const Reconstruction *method, const Stencils *stencils, int index) {
    const Stencil s = load_stencil(stencils, index);
    const bool flat = fabs(s.d1) + fabs(s.d2) <= 1e-9 * fabs(s.sum);
    if (method->scheme->uses & USES_FIT) {
        Differences table = {{{0}}};
        load_differences(method->k, stencils, index, &table);
        const Fit fit = fit_wave(method->k, &table, stencils->floor[index]);
        return (RbfReport){{fit.s, fit.trust}, flat};
    }
    const Shape shape = shape_parameter(method->k, method->rbf_switch, method->rbf_guard, s);
    return (RbfReport){{shape.eta, !shape.allowed, shape.allowed && !shape.regular}, flat};
}
