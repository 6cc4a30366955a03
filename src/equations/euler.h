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

extern const Basis ISA_NAME(euler_waves_1d), ISA_NAME(euler_waves_x), ISA_NAME(euler_waves_y);

void ISA_NAME(euler_limit_flux)(const Physics *physics, int axis, const FacePoints *points,
                                double reach, double *flux, double *kept);
