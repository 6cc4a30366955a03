// Burgers' equation, u_t + (u^2/2)_x + (u^2/2)_y = 0. u is a velocity, so a wall reverses it.
#include "equations/scalar.h"

KERNEL double scalar_flux(double velocity, double u) {
    (void)velocity;
    return 0.5 * u * u;
}

KERNEL double scalar_speed(double velocity, double u) {
    (void)velocity;
    return u;
}

const EquationFamily ISA_NAME(burgers) = {{SCALAR_EQUATION(true), SCALAR_EQUATION(true)}};
