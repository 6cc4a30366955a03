// What the files of the Euler equations share.
#pragma once

#include "base/simd.h"
#include "equations/equation.h"

// The slots of an axis's frame. 1D has the first three.
enum { MASS, NORMAL, ENERGY, TANGENTIAL };

// The characteristic fields, in the same slots: speeds u - c, u, u + c and u.
enum { SOUND_LEFT, ENTROPY, SOUND_RIGHT, SHEAR };

// A point's terms of the Roe average: 1 / sqrt(rho), and sqrt(rho) H.
enum { INVERSE_ROOT = POINT_AVERAGE, ROOT_ENTHALPY = POINT_AVERAGE + ROW };

// p = (gamma - 1) (E - |m|^2 / (2 rho)). Not fused: transposing swaps the two squares.
KERNEL double gas_pressure(double gamma, double inverse_rho, double m, double n, double energy) {
    return (gamma - 1) * (energy - 0.5 * inverse_rho * (m * m + n * n));
}

extern const Basis ISA_NAME(euler_waves_1d), ISA_NAME(euler_waves_2d);

void ISA_NAME(euler_limit_flux)(const Physics *physics, const FacePoints *points, double reach,
                                int count, FieldRow *flux, double *kept);
