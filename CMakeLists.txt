cmake_minimum_required(VERSION 3.16)
project(rbfweno VERSION 1.0.0 LANGUAGES C
    DESCRIPTION "RBF-ENO and RBF-WENO solver for hyperbolic conservation laws")

option(RBFWENO_VECTORISE "Vectorise the kernels; off only for benchmarks" ON)
option(RBFWENO_DISPATCH "On x86-64, build AVX2 and AVX-512 kernels too" ON)
option(RBFWENO_STRICT "Strict warnings, as errors" OFF)
option(RBFWENO_SANITIZE "AddressSanitizer and UBSan" OFF)

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(OpenMP REQUIRED COMPONENTS C)
find_package(PkgConfig REQUIRED)
pkg_check_modules(READERS REQUIRED IMPORTED_TARGET libcjson muparser)

include(cmake/Options.cmake)
include(cmake/Kernels.cmake)

# From text to solution: all that the library needs.
file(GLOB core_sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
    src/base/*.c src/reconstruct/*.c src/equations/*.c src/case/*.c src/solver/*.c src/exact/*.c)
list(REMOVE_ITEM core_sources ${kernel_sources})
add_library(core OBJECT ${core_sources} src/parallel/ranks.c)
target_link_libraries(core PUBLIC rbfweno_options PkgConfig::READERS)

add_library(solver STATIC src/parallel/transport_single.c ${kernel_objects})
target_link_libraries(solver PUBLIC core)
