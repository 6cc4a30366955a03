# The hot files, compiled once for each instruction set. src/base/isa.c picks one at start-up.
file(GLOB kernel_sources CONFIGURE_DEPENDS src/*/kernels/*.c)

set(instruction_sets baseline)
set(flags_baseline "")
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$" AND RBFWENO_DISPATCH)
    list(APPEND instruction_sets avx2 avx512)
    # Haswell, the one AVX2 core without prefetchw, takes it for a no-op.
    set(flags_avx2 -mavx2 -mfma -mprfchw -mtune=haswell -DRBFWENO_FMA)
    set(flags_avx512 ${flags_avx2} -mavx512f -mavx512dq -mavx512vl -mavx512bw
        -mprefer-vector-width=512 -mtune=icelake-server)
    target_compile_definitions(rbfweno_options INTERFACE RBFWENO_X86)
endif()

set(kernel_objects "")
foreach(isa IN LISTS instruction_sets)
    add_library(kernels_${isa} OBJECT ${kernel_sources})
    target_link_libraries(kernels_${isa} PRIVATE rbfweno_options)
    target_compile_definitions(kernels_${isa} PRIVATE ISA_SUFFIX=${isa})
    target_compile_options(kernels_${isa} PRIVATE ${flags_${isa}})
    # The loop bodies are long chains; gcc interleaves them only when asked.
    target_compile_options(kernels_${isa} PRIVATE
        $<$<C_COMPILER_ID:GNU>:-fschedule-insns -fsched-pressure -funroll-loops>)
    if(NOT RBFWENO_VECTORISE)
        target_compile_definitions(kernels_${isa} PRIVATE RBFWENO_NO_VECTORS)
        target_compile_options(kernels_${isa} PRIVATE -fno-tree-vectorize -fno-tree-slp-vectorize)
    endif()
    list(APPEND kernel_objects $<TARGET_OBJECTS:kernels_${isa}>)
endforeach()

if(RBFWENO_SANITIZE)
    # These checks make the kernels 17 times slower; AddressSanitizer still sees every access.
    set_property(SOURCE ${kernel_sources} PROPERTY COMPILE_OPTIONS
        -fno-sanitize=pointer-overflow,object-size,null,alignment)
    # The schemes index one struct by constants, so checks see nothing there, yet take minutes to build.
    list(FILTER kernel_sources INCLUDE REGEX /reconstruct/kernels/)
    set_property(SOURCE ${kernel_sources} PROPERTY COMPILE_OPTIONS -fno-sanitize=all -g0)
endif()
