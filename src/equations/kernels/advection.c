// Linear advection, u_t + div(a u) = 0. A wall mirrors u, and a velocity field too.
#include "equations/kernels/convex_law.h"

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
    .parameters = {"velocity", "viscosity"},
    .in = SCALAR_EQUATION(.load_speeds = scalar_speeds,
                          .odd_at_wall = {{[1] = true}, {[2] = true}, {[3] = true}},
                          .crosses_walls = crosses_walls),
};
