// RBF-FIT: the fitted multiquadric flux as far as the fit can be trusted, and WENO-Z for the rest.
#include "reconstruct/fit.h"
#include "reconstruct/kernels/weights.h"

KERNEL double blend(const Face *face) {
    const double safe = weighted_mean(face, z_weights(face));
    const Fit fit = fit_wave(face->k, &face->table, face->floor);
    const double blended =
        madd(fit.trust, fitted_increment(face->k, &face->table, fit) - safe, safe);
    return fit.trust > 0 ? blended : safe;
}

EXPORT_SCHEME(rbf_fit, 3, 5, USES_POWER)
