#include "base/isa.h"

#include "base/names.h"

#include <stdlib.h>

#ifdef __SSE2__
#include <pmmintrin.h>
#endif

static const char *const isa_names[ISA_COUNT] = {"baseline", "avx2", "avx512"};

const char *isa_name(Isa isa) {
    return isa_names[isa];
}

bool isa_supported(Isa isa) {
#ifdef RBFWENO_X86
    if (isa == ISA_AVX512) {
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
               __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw");
    }
    if (isa == ISA_AVX2) {
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    }
#endif
    return isa == ISA_BASELINE;
}

bool isa_select(Isa *isa, Error *error) {
    const char *forced = getenv("RBFWENO_ISA");
    int index = ISA_COUNT - 1;
    if (!forced || !*forced) {
        while (!isa_supported((Isa)index)) {
            index--;
        }
    } else if (!name_choose("instruction set", forced, isa_names, ISA_COUNT, &index, error)) {
        return FAIL_WITHIN(error, "RBFWENO_ISA");
    } else if (!isa_supported((Isa)index)) {
        return BAD_INPUT(error, "RBFWENO_ISA: this processor cannot run %s", isa_names[index]);
    }
    *isa = (Isa)index;
    return true;
}

unsigned isa_enter_kernel_mode(void) {
#ifdef __SSE2__
    const unsigned mode = _mm_getcsr();
    _mm_setcsr(mode | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON | _MM_MASK_MASK);
    return mode;
#else
    return 0;
#endif
}

void isa_restore_mode(unsigned mode) {
#ifdef __SSE2__
    _mm_setcsr(mode);
#else
    (void)mode;
#endif
}
