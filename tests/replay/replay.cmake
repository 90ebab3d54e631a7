# The SIMD launcher again, by the other compilers that are installed, as tests/replay/NAME.
find_program(CLANG_CXX NAMES clang++-19 clang++)
find_program(ARM_CXX aarch64-linux-gnu-g++)

function(add_replay name set arch)
  set(program "${CMAKE_CURRENT_BINARY_DIR}/replay/${name}")
  file(MAKE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/replay")
  add_custom_command(
    OUTPUT "${program}"
    COMMAND ${CMAKE_CXX_COMPILER_LAUNCHER} ${ARGN} -std=c++20 -O2 -DNDEBUG ${BUCKLEMAP_FLOAT_FLAGS}
            "-I${PROJECT_SOURCE_DIR}" "-I${PROJECT_SOURCE_DIR}/include"
            -DBUCKLEMAP_LAUNCH=bucklemap_launch_${set} -DBUCKLEMAP_ARCH=${arch}
            -MD -MT "${program}" -MF "${program}.d"
            -c "${PROJECT_SOURCE_DIR}/kernels/cpu/launch.cpp" -o "${program}.o"
    COMMAND ${ARGN} -std=c++20 -static "-I${PROJECT_SOURCE_DIR}" "-I${PROJECT_SOURCE_DIR}/include"
            -DBUCKLEMAP_LAUNCH=bucklemap_launch_${set} "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/replay.cpp"
            "${program}.o" -o "${program}"
    DEPENDS "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/replay.cpp"
    DEPFILE "${program}.d"
    VERBATIM)
  add_custom_target(replay_${name} DEPENDS "${program}")
  add_dependencies(bucklemap_tests replay_${name})
endfunction()

if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  file(STRINGS /proc/cpuinfo has_avx512 REGEX avx512dq LIMIT_COUNT 1)
  if(CLANG_CXX)
    add_replay(clang_avx2 avx2 xsimd::avx2 "${CLANG_CXX}" -mavx2 -mfma)
  endif()
  if(CLANG_CXX AND has_avx512)
    add_replay(clang_avx512 avx512 xsimd::avx512f "${CLANG_CXX}" -mavx512f -mavx512dq -mfma)
  endif()
  if(ARM_CXX)
    add_replay(gcc_neon neon xsimd::neon64 "${ARM_CXX}" -Wno-psabi)
  endif()
  if(ARM_CXX AND CLANG_CXX)
    add_replay(clang_neon neon xsimd::neon64 "${CLANG_CXX}" --target=aarch64-linux-gnu)
  endif()
endif()
