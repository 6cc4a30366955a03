#include "mesh/fields.h"

#include "base/machine.h"

#include <stdlib.h>

enum { PAGE = 512 }; // in doubles

// Along x, whole cache lines.
static int64_t padded_count(const Block *block, int axis) {
    const int64_t count = block->box.count[axis] + (axis < block->axes ? 2 * block->ghosts : 0);
    return axis == 0 ? divide_up(count, LINE) * LINE : count;
}

double fields_bytes(int count, const Block *block) {
    double bytes = (double)count * sizeof(double);
    for (int axis = 0; axis < block->axes; axis++) {
        bytes *= (double)padded_count(block, axis);
    }
    return bytes;
}

bool fields_create(Fields *fields, int count, const Block *block) {
    Fields made = {.origin = LINE, .count = count};
    int64_t size = 1;
    for (int axis = 0; axis < MAX_AXES; axis++) {
        made.stride[axis] = size;
        made.origin +=
            ((axis > 0 && axis < block->axes ? block->ghosts : 0) - block->box.first[axis]) * size;
        size *= padded_count(block, axis);
    }
    // The tail lets vector loads overhang, and keeps the fields out of each other's cache sets.
    made.plane = divide_up(size, PAGE) * PAGE + INT64_C(9) * LINE;
    made.memory = machine_allocate((size_t)(count * made.plane) * sizeof(double));
    *fields = made;
    return made.memory != NULL;
}

void fields_free(Fields *fields) {
    free(fields->memory);
    *fields = (Fields){0};
}
