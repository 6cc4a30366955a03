// The part of a basis in which each conserved quantity is its own wave.
#pragma once

#include "equations/kernels/splitting.h"

KERNEL Vector to_waves(Frame frame, FaceBasis basis, Vector v) {
    (void)frame, (void)basis;
    return v;
}

KERNEL Vector from_waves(Frame frame, FaceBasis basis, Vector w) {
    return to_waves(frame, basis, w);
}

KERNEL Vector pool_jumps(Frame frame, FaceBasis basis, Vector scale, Vector squares) {
    (void)scale;
    return to_waves(frame, basis, squares);
}
