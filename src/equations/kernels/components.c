#include "equations/kernels/components.h"

#include "equations/kernels/identity.h"

KERNEL PointValues seen_from(Frame frame, FaceBasis basis, const double *point) {
    (void)basis;
    return load_values(frame, point);
}

KERNEL void find_basis(Frame frame, const Physics *physics, FacePoints points, Chunk *chunk) {
    (void)frame, (void)physics, (void)points, (void)chunk;
}

EXPORT_BASES(scalar_1d, 1, 1);
EXPORT_BASES(scalar_2d, 2, 1);
EXPORT_BASES(scalar_3d, 3, 1);
EXPORT_BASES(three_components_1d, 1, 3);
EXPORT_BASES(four_components_2d, 2, 4);
EXPORT_BASES(five_components_3d, 3, 5);
