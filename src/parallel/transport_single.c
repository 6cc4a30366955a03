// The transport of a build without MPI: one rank, which has nobody to talk to.
#include "parallel/launcher.h"
#include "parallel/ranks.h"

#include <unistd.h>

bool ranks_start(Ranks *ranks, Error *error) {
    *ranks = SINGLE_RANK;
    if (launcher_size() <= 1) {
        return true;
    }
    if (launcher_rank() > 0) {
        ranks->rank = launcher_rank();
        sleep(1); // the launcher kills the rest when one exits, and rank 0 has yet to say why
    }
    return BAD_INPUT(error,
                     "started on %d ranks, but this build has no MPI; rebuild with "
                     "-DRBFWENO_MPI=ON, or run it without mpirun",
                     launcher_size());
}

void ranks_stop(void) {
}

bool ranks_built_with_mpi(void) {
    return false;
}

void ranks_max(Ranks ranks, double *values, int count) {
    (void)ranks, (void)values, (void)count;
}

void ranks_sum(Ranks ranks, uint64_t *values, int count) {
    (void)ranks, (void)values, (void)count;
}

void ranks_broadcast(Ranks ranks, int root, void *bytes, size_t size) {
    (void)ranks, (void)root, (void)bytes, (void)size;
}

void ranks_shift(Ranks ranks, int to, const double *out, int from, double *in, int count) {
    (void)ranks, (void)to, (void)out, (void)from, (void)in, (void)count;
}
