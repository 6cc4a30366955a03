// Linear advection, u_t + div(a u) = 0. A wall mirrors u.
#include "equations/kernels/scalar.h"

KERNEL double scalar_flux(double velocity, double u) {
    return velocity * u;
}

KERNEL double scalar_speed(double velocity, double u) {
    (void)u;
    return velocity;
}

static bool crosses_walls(const Physics *physics, int axis) {
    return physics->velocity[axis] != 0;
}

const EquationFamily ISA_NAME(advection) = {
    .parameters = {"velocity"},
    .in = SCALAR_EQUATION(.crosses_walls = crosses_walls),
};
