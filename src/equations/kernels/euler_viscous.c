// The Navier-Stokes terms: Newton's stress with no bulk viscosity, and Fourier's conduction. The
// temperature is p / rho, so the conductivity is mu gamma / ((gamma - 1) Pr).
#include "equations/euler.h"

KERNEL void cell_diffused(int axes, double gamma, Cells cells, ptrdiff_t i, double *first,
                          int64_t plane) {
    const Vector q = cell_state(axes + 2, cells, i);
    const double inverse_rho = 1 / q.of[0];
    FOR_UNROLLED (axis, 0, axes) {
        first[axis * plane + i] = q.of[1 + axis] * inverse_rho;
    }
    first[axes * plane + i] = gas_state_pressure(axes, gamma, q) * inverse_rho;
}

KERNEL void row_diffused(int axes, double gamma, Cells cells, int count, double *first,
                         int64_t plane) {
    VECTOR_LOOP
    for (ptrdiff_t i = 0; i < count; i++) {
        cell_diffused(axes, gamma, cells, i, first, plane);
    }
}

Range ISA_NAME(euler_diffused)(const Physics *physics, const Cells *cells, int count, double *first,
                               int64_t plane) {
    double *mu = first + (physics->axes + 1) * plane;
    const double *rho = cells->field[0];
    const double factor = fmax(4.0 / 3, physics->gamma / physics->prandtl);
    double diffusivity[ROW];
    WITH_AXES(physics->axes, row_diffused, physics->gamma, *cells, count, first, plane);
    formula_values(physics->viscosity, &(Points){.variable[VARIABLE_FIELD] = mu - plane}, count,
                   mu);
    VECTOR_LOOP
    for (ptrdiff_t i = 0; i < count; i++) {
        diffusivity[i] = factor * mu[i] / rho[i];
    }
    return range_of_row(diffusivity, count);
}

KERNEL void face_flux(int axes, int axis, double conduction, const FaceGradients *faces,
                      ptrdiff_t i, FieldRow *flux) {
    const double mu = faces->value.field[axes + 1][i];
    double stretch = 2 * faces->gradient[axis].field[axis][i];
    double work = 0;
    FOR_UNROLLED (t, 0, axes - 1) {
        const int along = (axis + 1 + t) % axes;
        const double shear =
            mu * (faces->gradient[axis].field[along][i] + faces->gradient[along].field[axis][i]);
        stretch -= faces->gradient[along].field[along][i];
        work = madd(shear, faces->value.field[along][i], work);
        flux->field[1 + along][i] = -shear;
    }
    const double normal = 2.0 / 3 * mu * stretch;
    flux->field[0][i] = 0;
    flux->field[1 + axis][i] = -normal;
    flux->field[axes + 1][i] = -madd(conduction * mu, faces->gradient[axis].field[axes][i],
                                     madd(normal, faces->value.field[axis][i], work));
}

KERNEL void row_flux(int axes, int axis, double conduction, const FaceGradients *faces, int count,
                     FieldRow *flux) {
    VECTOR_LOOP
    for (ptrdiff_t i = 0; i < count; i++) {
        face_flux(axes, axis, conduction, faces, i, flux);
    }
}

void ISA_NAME(euler_viscous_flux)(const Physics *physics, int axis, const FaceGradients *faces,
                                  int count, FieldRow *flux) {
    const double conduction = physics->gamma / ((physics->gamma - 1) * physics->prandtl);
    WITH_AXES(physics->axes, row_flux, axis, conduction, faces, count, flux);
}
