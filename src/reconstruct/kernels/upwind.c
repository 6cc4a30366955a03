// The linear upwind scheme of order 2k - 1.
#include "reconstruct/kernels/batch.h"

KERNEL double blend(const Face *face) {
    return central_increment(face->k, &face->table) + upwind_dissipation(face->k, &face->table);
}

EXPORT_SCHEME(upwind, 1, 5, 0)
