set(CMAKE_FIND_PACKAGE_TARGETS_GLOBAL ON)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(cereal REQUIRED)
find_path(BOOST_INCLUDE_DIR boost/random/sobol.hpp REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(HDF5 1.10.7 REQUIRED COMPONENTS C HL)
find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)

file(GLOB_RECURSE engine_sources CONFIGURE_DEPENDS *.cpp)
file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS cli/*.cpp)
list(FILTER cli_sources EXCLUDE REGEX /main.cpp)
list(FILTER engine_sources EXCLUDE REGEX "/host/(cli|cluster|ritz)/")

# Apart, since Eigen is slow to compile, and is so compiled once in a unity build.
file(GLOB ritz_sources CONFIGURE_DEPENDS ritz/*/*.cpp)
if(BUCKLEMAP_QUICK)
  set(ritz_sources ritz/no_ritz.cpp)
endif()
add_library(bucklemap_ritz STATIC ${ritz_sources})
target_include_directories(bucklemap_ritz SYSTEM PRIVATE "${BOOST_INCLUDE_DIR}")
target_link_libraries(bucklemap_ritz PRIVATE bucklemap_options Eigen3::Eigen fmt::fmt)

include(CheckLibraryExists)
check_library_exists(xxhash XXH3_64bits_withSeed_dispatch "" XXHASH_DISPATCHES)
set(BUCKLEMAP_ENGINE_SOURCES ${engine_sources} CACHE INTERNAL "")

# The engine with its internals in reach, for the command line, the tests and the benchmarks.
function(add_engine name)
  add_library(${name} OBJECT ${BUCKLEMAP_ENGINE_SOURCES})
  target_compile_definitions(${name} PRIVATE BUCKLEMAP_VERSION="${PROJECT_VERSION}")
  target_include_directories(${name} SYSTEM PRIVATE "${XXHASH_INCLUDE_DIR}" "${BOOST_INCLUDE_DIR}")
  target_link_libraries(
    ${name}
    PUBLIC bucklemap_ritz bucklemap_kernels fmt::fmt hdf5::hdf5 hdf5::hdf5_hl Threads::Threads
    PRIVATE tomlplusplus::tomlplusplus nlohmann_json::nlohmann_json cereal::cereal Eigen3::Eigen)
  # Where xxHash's library can choose its instruction set, checksums take half the time.
  if(XXHASH_DISPATCHES AND EXISTS "${XXHASH_INCLUDE_DIR}/xxh_x86dispatch.h")
    target_compile_definitions(${name} PRIVATE BUCKLEMAP_XXHASH_DISPATCH)
    target_link_libraries(${name} PUBLIC xxhash)
  endif()
endfunction()
add_engine(bucklemap_engine)

# The library that users link: the public API alone.
add_library(bucklemap SHARED)
add_library(bucklemap::bucklemap ALIAS bucklemap)
target_link_libraries(bucklemap PRIVATE bucklemap_engine)
target_compile_features(bucklemap PUBLIC cxx_std_20)
target_include_directories(bucklemap INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
set_target_properties(bucklemap PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION
                                                                      ${PROJECT_VERSION_MAJOR})

add_library(bucklemap_commands OBJECT ${cli_sources})
target_link_libraries(bucklemap_commands PRIVATE bucklemap_engine CLI11::CLI11)
if(BUCKLEMAP_QUICK)
  target_compile_options(bucklemap_engine PRIVATE -Og)
  target_compile_options(bucklemap_ritz PRIVATE -O0)
  target_compile_options(bucklemap_commands PRIVATE -O0)
endif()

# Apart, so that the commands compile alike with and without MPI.
add_library(bucklemap_cluster OBJECT)
target_link_libraries(bucklemap_cluster PRIVATE bucklemap_engine)
set(MPI_CXX_SKIP_MPICXX ON)
if(BUCKLEMAP_MPI)
  find_package(MPI QUIET COMPONENTS CXX)
endif()
if(BUCKLEMAP_MPI AND MPI_FOUND)
  target_sources(bucklemap_cluster PRIVATE cluster/mpi.cpp)
  target_link_libraries(bucklemap_cluster PRIVATE MPI::MPI_CXX)
else()
  target_sources(bucklemap_cluster PRIVATE cluster/no_mpi.cpp)
endif()

add_executable(bucklemap_cli cli/main.cpp)
target_link_libraries(bucklemap_cli PRIVATE bucklemap_commands bucklemap_cluster bucklemap_engine)
set_target_properties(bucklemap_cli PROPERTIES OUTPUT_NAME bucklemap RUNTIME_OUTPUT_DIRECTORY
                                                                     "${PROJECT_BINARY_DIR}")
