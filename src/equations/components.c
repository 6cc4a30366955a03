#include "equations/components.h"

#include "equations/splitting.h"

KERNEL Vector to_waves(Frame frame, const Chunk *chunk, ptrdiff_t face, Vector v) {
    (void)frame, (void)chunk, (void)face;
    return v;
}

KERNEL Vector from_waves(Frame frame, const Chunk *chunk, ptrdiff_t face, Vector w) {
    return to_waves(frame, chunk, face, w);
}

KERNEL void find_basis(Frame frame, const Physics *physics, FacePoints points, Chunk *chunk) {
    (void)frame, (void)physics, (void)points, (void)chunk;
}

EXPORT_BASIS(one_component_x, 1, 0);
EXPORT_BASIS(one_component_y, 1, 1);
EXPORT_BASIS(three_components, 3, 0);
EXPORT_BASIS(four_components_x, 4, 0);
EXPORT_BASIS(four_components_y, 4, 1);
