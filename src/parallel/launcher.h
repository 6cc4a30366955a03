// What mpirun and its kin tell a process through the environment.
#pragma once

#include <stdlib.h>

// -1 if the variable is not set.
static inline int launcher_number(const char *name) {
    const char *value = getenv(name);
    return value ? (int)strtol(value, NULL, 10) : -1;
}

static inline int launcher_rank(void) {
    const char *name = getenv("OMPI_COMM_WORLD_RANK") ? "OMPI_COMM_WORLD_RANK"
                       : getenv("PMI_RANK")           ? "PMI_RANK"
                                                      : "PMIX_RANK";
    return launcher_number(name);
}

// -1 without a launcher. PMIx gives only the rank; unless Slurm adds the size, this is a lower
// bound.
static inline int launcher_size(void) {
    const int size =
        launcher_number(getenv("OMPI_COMM_WORLD_SIZE") ? "OMPI_COMM_WORLD_SIZE" : "PMI_SIZE");
    if (size >= 0 || !getenv("PMIX_RANK")) {
        return size;
    }
    const int tasks = launcher_number("SLURM_STEP_NUM_TASKS");
    return tasks > launcher_rank() ? tasks : launcher_rank() + 1;
}
