// Burgers' equation, u_t + (u^2/2)_x + ... = 0. u is a velocity, so a wall reverses it.
#include "equations/kernels/scalar.h"

KERNEL double scalar_flux(double velocity, double u) {
    (void)velocity;
    return 0.5 * u * u;
}

KERNEL double scalar_speed(double velocity, double u) {
    (void)velocity;
    return u;
}

const EquationFamily ISA_NAME(burgers) = {
    .in = SCALAR_EQUATION(.odd_at_wall = {{true}, {true}, {true}})};
