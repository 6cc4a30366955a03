#include "space/kernels/viscous.h"

// `fourth` is 1 for fourth order and 0 for second.
KERNEL double interpolate(double fourth, double far_below, double below, double above,
                          double far_above) {
    const double near = below + above;
    return madd(fourth / 16, near - (far_below + far_above), 0.5 * near);
}

static void across(const double *cells, ptrdiff_t stride, double fourth, double over_dx, int count,
                   double *values, double *slopes) {
    VECTOR_LOOP
    for (ptrdiff_t i = 0; i < count; i++) {
        const double *c = cells + i;
        const double near = c[0] - c[-stride];
        values[i] = interpolate(fourth, c[-2 * stride], c[-stride], c[0], c[stride]);
        slopes[i] = over_dx * madd(fourth / 24, madd(3, near, c[-2 * stride] - c[stride]), near);
    }
}

KERNEL double central(const double *c, ptrdiff_t step, double fourth) {
    const double near = c[step] - c[-step];
    return madd(fourth / 12, madd(2, near, c[-2 * step] - c[2 * step]), 0.5 * near);
}

static void along(const double *cells, ptrdiff_t stride, ptrdiff_t step, double fourth,
                  double over_dx, int count, double *slopes) {
    VECTOR_LOOP
    for (ptrdiff_t i = 0; i < count; i++) {
        const double *c = cells + i;
        slopes[i] =
            over_dx * interpolate(fourth, central(c - 2 * stride, step, fourth),
                                  central(c - stride, step, fourth), central(c, step, fourth),
                                  central(c + stride, step, fourth));
    }
}

// Beside a jump the interpolant could be negative.
static void face_viscosity(const double *cells, ptrdiff_t stride, double fourth, int count,
                           double *values) {
    VECTOR_LOOP
    for (ptrdiff_t i = 0; i < count; i++) {
        const double *c = cells + i;
        values[i] = larger(interpolate(fourth, c[-2 * stride], c[-stride], c[0], c[stride]),
                           larger(0.5 * smaller(c[-stride], c[0]), 0));
    }
}

void find_stresses(const Discretisation *d, const Stage *stage, int axis, Span span,
                   FaceGradients *gradients, FieldRow *stresses) {
    const Cells cells = fields_cells(d->diffused, span.first);
    const int64_t *stride = d->diffused->stride;
    const int count = diffused_count(d->equation);
    const double fourth = !stage->limit;
    const Grid *grid = &d->p->grid;
    for (int v = 0; v < count; v++) {
        across(cells.field[v], stride[axis], fourth, 1 / grid_spacing(grid, axis), span.count,
               gradients->value.field[v], gradients->gradient[axis].field[v]);
    }
    face_viscosity(cells.field[count], stride[axis], fourth, span.count,
                   gradients->value.field[count]);
    for (int n = 0; count > 1 && n < 2 * grid->axes; n++) {
        const int other = n / 2;
        const int v = n % 2 ? other : axis;
        if (other != axis) {
            along(cells.field[v], stride[axis], stride[other], fourth,
                  1 / grid_spacing(grid, other), span.count, gradients->gradient[other].field[v]);
        }
    }
    d->equation->viscous_flux(&d->p->physics, axis, gradients, span.count, stresses);
}

void exchange_stresses(const Discretisation *d, const Stage *stage, const double *const rows[3],
                       int count, FieldRow *exchanged) {
    const double weight = stage->limit ? 0 : -1.0 / 24;
    for (int f = 0; f < d->equation->fields; f++) {
        const double *below = rows[0] + f * ROW;
        const double *here = rows[1] + f * ROW;
        const double *above = rows[2] + f * ROW;
        VECTOR_LOOP
        for (ptrdiff_t i = 0; i < count; i++) {
            exchanged->field[f][i] = madd(weight, madd(-2, here[i], below[i] + above[i]), here[i]);
        }
    }
}
