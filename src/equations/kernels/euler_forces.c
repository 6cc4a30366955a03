// What gravity and sources do to a gas.
#include "equations/euler.h"

// (0, rho g, m . g)
void ISA_NAME(euler_gravity)(const Physics *physics, const Cells *cells, int count,
                             FieldRow *source) {
    const double *rho = cells->field[0];
    double *work = source->field[physics->axes + 1];
    VECTOR_LOOP
    for (ptrdiff_t i = 0; i < count; i++) {
        source->field[0][i] = 0;
        work[i] = 0;
    }
    for (int axis = 0; axis < physics->axes; axis++) {
        const double g = physics->gravity[axis];
        const double *m = cells->field[1 + axis];
        double *force = source->field[1 + axis];
        VECTOR_LOOP
        for (ptrdiff_t i = 0; i < count; i++) {
            force[i] = rho[i] * g;
            work[i] += m[i] * g;
        }
    }
}

// The largest of |rho'| / rho, |velocity'| / c and |p'| / p.
KERNEL double cell_pace(int axes, double gamma, Vector q, Vector source) {
    const double inverse_rho = 1 / q.of[0];
    const double p = gas_state_pressure(axes, gamma, q);
    double push = 0;
    double work = 0;
    FOR_UNROLLED (f, 1, axes + 1) {
        const double u = q.of[f] * inverse_rho;
        push = larger(fabs(source.of[f] - u * source.of[0]), push);
        work += u * (source.of[f] - 0.5 * u * source.of[0]);
    }
    const double heating = (gamma - 1) * fabs(source.of[axes + 1] - work) / p;
    return larger(larger(fabs(source.of[0]) * inverse_rho, heating),
                  push / sqrt(gamma * p * q.of[0]));
}

KERNEL double row_pace(int axes, double gamma, Cells cells, Cells source, int count) {
    Peak peak = 0;
    for (ptrdiff_t i = 0; i < count; i++) {
        peak = peak_with(peak, cell_pace(axes, gamma, cell_state(axes + 2, cells, i),
                                         cell_state(axes + 2, source, i)));
    }
    return peak_value(peak);
}

double ISA_NAME(euler_pace)(const Physics *physics, const Cells *cells, const FieldRow *source,
                            int count) {
    return WITH_AXES(physics->axes, row_pace, physics->gamma, *cells, row_cells(source), count);
}
