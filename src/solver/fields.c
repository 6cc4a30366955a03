#include "solver/fields.h"

#include "base/machine.h"

#include <stdlib.h>

enum { PAGE = 512 }; // in doubles

static int64_t pitch_of(const int64_t size[MAX_AXES]) {
    return divide_up(size[0] + STENCIL_POINTS, LINE) * LINE;
}

static int64_t ghost_rows(int axes) {
    return axes == 2 ? GHOSTS : 0;
}

double fields_bytes(int count, int axes, const int64_t size[MAX_AXES]) {
    return (double)pitch_of(size) * (double)(size[1] + 2 * ghost_rows(axes)) * count *
           sizeof(double);
}

bool fields_create(Fields *fields, int count, int axes, const int64_t size[MAX_AXES]) {
    const int64_t pitch = pitch_of(size);
    // The tail lets vector loads overhang, and keeps the fields out of each other's cache sets.
    const int64_t plane =
        divide_up(pitch * (size[1] + 2 * ghost_rows(axes)), PAGE) * PAGE + INT64_C(9) * LINE;
    double *memory = machine_allocate((size_t)(count * plane) * sizeof(double));
    if (!memory) {
        return false;
    }
    *fields = (Fields){memory, memory + ghost_rows(axes) * pitch + LINE, {1, pitch}, plane, count};
    return true;
}

void fields_free(Fields *fields) {
    free(fields->memory);
    *fields = (Fields){0};
}
