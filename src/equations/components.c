#include "equations/components.h"

#include "equations/splitting.h"

KERNEL Vector to_waves(int slots, const Chunk *chunk, ptrdiff_t face, Vector v) {
    (void)slots, (void)chunk, (void)face;
    return v;
}

KERNEL Vector from_waves(int slots, const Chunk *chunk, ptrdiff_t face, Vector w) {
    return to_waves(slots, chunk, face, w);
}

KERNEL void find_basis(int slots, const Physics *physics, FacePoints points, Chunk *chunk) {
    (void)slots, (void)physics, (void)points, (void)chunk;
}

EXPORT_BASIS(one_component, 1);
EXPORT_BASIS(three_components, 3);
EXPORT_BASIS(four_components, 4);
