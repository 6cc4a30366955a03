// What the files of the Euler equations share.
#pragma once

#include "base/simd.h"
#include "equations/equation.h"

// A state or flux as a face sees it. Written so, one formula serves x and y, and transposing is
// exact. In 1D the tangential part is zero.
typedef struct {
    double mass, normal, tangential, energy;
} Gas;

KERNEL Gas gas_in_frame(Frame frame, Vector v) {
    return (Gas){v.of[0], v.of[1 + frame.axis], frame.fields == 4 ? v.of[2 - frame.axis] : 0,
                 v.of[frame.fields - 1]};
}

KERNEL Vector gas_in_fields(Frame frame, Gas gas) {
    if (frame.fields == 3) {
        return (Vector){{gas.mass, gas.normal, gas.energy}};
    }
    return frame.axis == 0 ? (Vector){{gas.mass, gas.normal, gas.tangential, gas.energy}}
                           : (Vector){{gas.mass, gas.tangential, gas.normal, gas.energy}};
}

// The characteristic fields: speeds u - c, u, u + c and, in 2D only, u.
enum { SOUND_LEFT, ENTROPY, SOUND_RIGHT, SHEAR };

// A point's terms of the Roe average: 1 / sqrt(rho), and sqrt(rho) H.
enum { INVERSE_ROOT = POINT_AVERAGE, ROOT_ENTHALPY = POINT_AVERAGE + ROW };

// p = (gamma - 1) (E - |m|^2 / (2 rho)). Not fused: transposing swaps the two squares.
KERNEL double gas_pressure(double gamma, double inverse_rho, double m, double n, double energy) {
    return (gamma - 1) * (energy - 0.5 * inverse_rho * (m * m + n * n));
}

KERNEL double gas_state_pressure(int axes, double gamma, Vector state) {
    const Gas q = gas_in_frame((Frame){axes + 2, 0}, state);
    return gas_pressure(gamma, 1 / q.mass, q.normal, q.tangential, q.energy);
}

KERNEL double gas_sound_speed(int axes, double gamma, Vector state) {
    return sqrt(gamma * gas_state_pressure(axes, gamma, state) * (1 / state.of[0]));
}

// |velocity| + c
KERNEL double gas_signal_speed(int axes, double gamma, Vector state) {
    const Gas q = gas_in_frame((Frame){axes + 2, 0}, state);
    return sqrt(q.normal * q.normal + q.tangential * q.tangential) / q.mass +
           gas_sound_speed(axes, gamma, state);
}

void euler_stratify(const Physics *physics, int ghosts, const double *push, Vector *primitives);
Vector euler_meet(const Physics *physics, int side, Vector inside, Vector far);
Vector euler_sizes(const Physics *physics, Vector conserved);
Vector euler_flux_sizes(const Physics *physics, const Range *primitives, double fastest,
                        bool characteristic);
void ISA_NAME(euler_gravity)(const Physics *physics, const Cells *cells, int count,
                             FieldRow *source);
double ISA_NAME(euler_pace)(const Physics *physics, const Cells *cells, const FieldRow *source,
                            int count);
void ISA_NAME(euler_shock_jumps)(const Physics *physics, const Cells *cells, int along,
                                 ptrdiff_t stride, int count, double *jumps);
double ISA_NAME(euler_slowest_front)(const Physics *physics, const Cells *cells, ptrdiff_t stride,
                                     int64_t count);

extern const Basis ISA_NAME(euler_waves_1d), ISA_NAME(euler_waves_x), ISA_NAME(euler_waves_y);

void ISA_NAME(euler_limit_flux)(const Physics *physics, int axis, const FacePoints *points,
                                double reach, double *flux, double *kept);
