// Linear advection, u_t + (a u)_x + (b u)_y = 0. A wall mirrors u.
#include "equations/scalar.h"

KERNEL double scalar_flux(double velocity, double u) {
    return velocity * u;
}

KERNEL double scalar_speed(double velocity, double u) {
    (void)u;
    return velocity;
}

const EquationFamily ISA_NAME(advection) = {{SCALAR_EQUATION(false), SCALAR_EQUATION(false)}};
