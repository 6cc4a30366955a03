// Finds shocks in a gas, for the splitting and for advice on it.
#include "equations/euler.h"

#define LEAST_JUMP 0.1

// Sanders, Morano and Druguet, J. Comput. Phys. 145 (1998): a face that lies across a shock needs
// the dissipation that the jump in speed along the shock's normal implies. We count only
// compression beyond a tenth of the sound speed, which resolved flow does not have, and triple it,
// since a captured shock spreads its jump over several cells.
KERNEL double compression(int axes, double gamma, Cells cells, ptrdiff_t i, const double *momentum,
                          ptrdiff_t stride) {
    const double *rho = cells.field[0];
    const double jump =
        momentum[i - stride] / rho[i - stride] - momentum[i + stride] / rho[i + stride];
    return 3 * (jump - LEAST_JUMP * gas_sound_speed(axes, gamma, cell_state(axes + 2, cells, i)));
}

KERNEL void add_compression(int axes, double gamma, Cells cells, int along, ptrdiff_t stride,
                            int count, double *jumps) {
    const double *momentum = cells.field[1 + along];
    VECTOR_LOOP
    for (ptrdiff_t i = 0; i < count; i++) {
        jumps[i] = larger(compression(axes, gamma, cells, i, momentum, stride), jumps[i]);
    }
}

void ISA_NAME(euler_shock_jumps)(const Physics *physics, const Cells *cells, int along,
                                 ptrdiff_t stride, int count, double *jumps) {
    WITH_AXES(physics->axes, add_compression, physics->gamma, *cells, along, stride, count, jumps);
}

// The same test, squared and with a margin. Roots and most divisions drop out.
KERNEL double excess_compression(int axes, double gamma, Cells cells, const int64_t *strides,
                                 ptrdiff_t i) {
    const Vector q = cell_state(axes + 2, cells, i);
    const double *rho = cells.field[0];
    const double over_rho = 1 / q.of[0];
    const double least =
        0.99 * LEAST_JUMP * LEAST_JUMP * gamma * gas_state_pressure(axes, gamma, q) * over_rho;
    double excess = 0;
    FOR_UNROLLED (axis, 0, axes) {
        const double *m = cells.field[1 + axis];
        const ptrdiff_t stride = axis == 0 ? 1 : strides[axis];
        const double below = rho[i - stride] * over_rho;
        const double above = rho[i + stride] * over_rho;
        const double jump = (m[i - stride] * above - m[i + stride] * below) * over_rho;
        excess = larger(jump * fabs(jump) - least * (below * above) * (below * above), excess);
    }
    return excess;
}

KERNEL bool any_compression(int axes, double gamma, Cells cells, const int64_t *strides,
                            int count) {
    Peak peak = 0;
    for (ptrdiff_t i = 0; i < count; i++) {
        peak = peak_with(peak, excess_compression(axes, gamma, cells, strides, i));
    }
    return peak != 0;
}

bool ISA_NAME(euler_may_have_shocks)(const Physics *physics, const Cells *cells,
                                     const int64_t *strides, int count) {
    return WITH_AXES(physics->axes, any_compression, physics->gamma, *cells, strides, count);
}

static double pressure_at(const Physics *physics, Cells cells, ptrdiff_t i) {
    return gas_state_pressure(physics->axes, physics->gamma,
                              cell_state(physics->axes + 2, cells, i));
}

// A front is where the pressure is steepest, if it rises thirtyfold over six cells.
double ISA_NAME(euler_slowest_front)(const Physics *physics, const Cells *cells, ptrdiff_t stride,
                                     int64_t count) {
    enum { REACH = 3 };
    double slowest = HUGE_VAL;
    for (ptrdiff_t i = 0; i < count; i++) {
        const double ratio = pressure_at(physics, *cells, i - REACH * stride) /
                             pressure_at(physics, *cells, i + REACH * stride);
        if (ratio < 30 && ratio > 1.0 / 30) {
            continue;
        }
        const ptrdiff_t ahead = ratio > 1 ? stride : -stride;
        double drop[3];
        for (int n = 0; n < 3; n++) {
            drop[n] = pressure_at(physics, *cells, i + (n - 2) * ahead) -
                      pressure_at(physics, *cells, i + n * ahead);
        }
        const double behind = pressure_at(physics, *cells, i - REACH * ahead);
        double speed = 0;
        for (int n = 0; n <= REACH; n++) {
            speed =
                fmax(speed, gas_signal_speed(physics->axes, physics->gamma,
                                             cell_state(physics->axes + 2, *cells, i - n * ahead)));
        }
        if (drop[1] >= drop[0] && drop[1] >= drop[2] && drop[1] > 0.2 * behind) {
            slowest = fmin(slowest, speed);
        }
    }
    return slowest;
}
