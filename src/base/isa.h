// Instruction-set dispatch: the only code that knows about x86.
//
// The files in any folder named kernels are compiled once for each instruction set, with ISA_SUFFIX
// defined. They export their symbols as ISA_NAME(name); other code lists them with ISA_TABLE(name)
// and indexes by Isa.
#pragma once

#include "base/error.h"

typedef enum { ISA_BASELINE, ISA_AVX2, ISA_AVX512, ISA_COUNT } Isa;

#define ISA_JOIN(name, suffix) name##_##suffix
#define ISA_EXPAND(name, suffix) ISA_JOIN(name, suffix)
#define ISA_NAME(name) ISA_EXPAND(name, ISA_SUFFIX)

#define ISA_DECLARE(type, name) extern type name##_baseline, name##_avx2, name##_avx512
#ifdef RBFWENO_X86
#define ISA_TABLE(name)                                                                            \
    { &name##_baseline, &name##_avx2, &name##_avx512 }
#else
#define ISA_TABLE(name)                                                                            \
    { &name##_baseline }
#endif

const char *isa_name(Isa isa);
bool isa_supported(Isa isa);

// The widest set that the processor has, or the one that RBFWENO_ISA names.
bool isa_select(Isa *isa, Error *error);

// Differences decay to subnormal numbers ahead of a shock, and x86 handles those slowly. This makes
// the calling thread round them to zero. It also turns off a host's traps, since the kernels
// compute values such as 0/0 and discard them. Returns the mode to restore.
unsigned isa_enter_kernel_mode(void);
void isa_restore_mode(unsigned mode);
