// The part of a basis in which each conserved quantity is its own wave.
#pragma once

#include "equations/kernels/splitting.h"

KERNEL Vector to_waves(Frame frame, const Chunk *chunk, ptrdiff_t face, Vector v) {
    (void)frame, (void)chunk, (void)face;
    return v;
}

KERNEL Vector from_waves(Frame frame, const Chunk *chunk, ptrdiff_t face, Vector w) {
    return to_waves(frame, chunk, face, w);
}

KERNEL Vector pool_jumps(Frame frame, const Chunk *chunk, ptrdiff_t face, Vector scale,
                         Vector squares) {
    (void)scale;
    return to_waves(frame, chunk, face, squares);
}
