#include "base/machine.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20 };

double machine_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static double container_limit(void) {
    char line[32] = "";
    FILE *file = fopen("/sys/fs/cgroup/memory.max", "r");
    if (!file) {
        return HUGE_VAL;
    }
    const double limit = fgets(line, sizeof line, file) ? strtod(line, NULL) : 0; // "max" gives 0
    fclose(file);
    return limit > 0 ? limit : HUGE_VAL;
}

bool machine_check_memory(double bytes, Error *error) {
    const double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    double available = fmin(physical, container_limit());
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
        available = fmin(available, (double)limit.rlim_cur);
    }
    return bytes <= available || BAD_INPUT(error, "needs %.1f GiB of memory, but there is %.1f GiB",
                                           bytes / 0x1p30, available / 0x1p30);
}

void *machine_allocate(size_t bytes) {
    const bool huge = bytes >= HUGE_PAGE / 8;
    if (huge) {
        bytes = (bytes + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
    }
    void *memory = NULL;
    if (posix_memalign(&memory, huge ? HUGE_PAGE : CACHE_LINE, bytes) != 0) {
        return NULL;
    }
#ifdef MADV_HUGEPAGE
    if (huge) {
        madvise(memory, bytes, MADV_HUGEPAGE); // a tile touches a new small page in every row
    }
#endif
    return memset(memory, 0, bytes);
}
