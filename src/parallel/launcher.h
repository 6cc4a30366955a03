// What mpirun and its kin tell a process through the environment.
#pragma once

#include <stdlib.h>

// The first of the variables that is set, as a number; -1 if none is.
static inline int launcher_number(const char *open_mpi_name, const char *pmi_name) {
    const char *value = getenv(open_mpi_name) ? getenv(open_mpi_name) : getenv(pmi_name);
    return value ? (int)strtol(value, NULL, 10) : -1;
}

static inline int launcher_size(void) {
    return launcher_number("OMPI_COMM_WORLD_SIZE", "PMI_SIZE");
}

static inline int launcher_rank(void) {
    return launcher_number("OMPI_COMM_WORLD_RANK", "PMI_RANK");
}
