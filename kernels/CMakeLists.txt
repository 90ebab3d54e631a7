find_package(xsimd REQUIRED)

add_library(bucklemap_kernels STATIC cpu/alike_rows.cpp cpu/cpu_backend.cpp cpu/tile_curves.cpp)
target_link_libraries(bucklemap_kernels PUBLIC bucklemap_options)

# By default GCC copies a struct 16 bytes at a time, which stalls the wider loads that follow.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-mmove-max=256 has_move_max)
if(has_move_max)
  set(copy_256 -mmove-max=256 -mstore-max=256)
  set(copy_512 -mmove-max=512 -mstore-max=512)
endif()

# Builds cpu/launch.cpp for one instruction set. The linker keeps one copy of each inline function,
# and an AVX-512 copy would crash an older CPU, so all symbols but the entry point are made local.
function(add_launcher name)
  cmake_parse_arguments(PARSE_ARGV 1 launcher "" "ARCH" "FLAGS")
  set(target bucklemap_launch_${name})
  add_library(${target} OBJECT cpu/launch.cpp)
  target_link_libraries(${target} PRIVATE bucklemap_options xsimd)
  target_compile_definitions(${target} PRIVATE BUCKLEMAP_LAUNCH=${target})
  if(launcher_ARCH)
    target_compile_definitions(${target} PRIVATE "BUCKLEMAP_ARCH=${launcher_ARCH}")
  endif()
  # Scheduling before the registers are allotted interleaves the chains of two packs of points.
  target_compile_options(${target} PRIVATE ${launcher_FLAGS}
                         "$<$<CXX_COMPILER_ID:GNU>:-fno-gnu-unique;-fschedule-insns;-fsched-pressure>")
  if(CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
    # The fuzzer is after the parsers, and its tracing slows the numerics many times over.
    target_compile_options(${target} PRIVATE -fno-sanitize=fuzzer-no-link)
  endif()
  set(object "${CMAKE_CURRENT_BINARY_DIR}/${target}.o")
  add_custom_command(
    OUTPUT "${object}"
    COMMAND "${CMAKE_LINKER}" -r --force-group-allocation $<TARGET_OBJECTS:${target}> -o "${object}"
    COMMAND "${CMAKE_OBJCOPY}" -G ${target} "${object}"
    DEPENDS ${target} $<TARGET_OBJECTS:${target}>
    VERBATIM)
  target_sources(bucklemap_kernels PRIVATE "${object}")
endfunction()

add_launcher(scalar)
if(BUCKLEMAP_QUICK)
  target_compile_definitions(bucklemap_kernels PRIVATE BUCKLEMAP_SCALAR_ONLY)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  add_launcher(sse2 ARCH xsimd::sse2)
  add_launcher(avx2 ARCH xsimd::avx2 FLAGS -mavx2 -mfma ${copy_256})
  add_launcher(avx512 ARCH xsimd::avx512f FLAGS -mavx512f -mavx512dq -mfma ${copy_512})
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  add_launcher(neon ARCH xsimd::neon64)
endif()

if(BUCKLEMAP_CUDA)
  include(CheckLanguage)
  check_language(CUDA)
endif()
if(BUCKLEMAP_CUDA AND CMAKE_CUDA_COMPILER)
  include(cuda/cuda.cmake)
endif()
if(NOT TARGET bucklemap_cuda)
  target_sources(bucklemap_kernels PRIVATE cuda/no_cuda.cpp)
endif()
