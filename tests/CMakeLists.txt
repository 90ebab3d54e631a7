find_package(Catch2 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)

file(GLOB test_sources CONFIGURE_DEPENDS support/*.cpp core/*.cpp kernels/*.cpp host/*.cpp)
add_executable(bucklemap_tests ${test_sources})
target_link_libraries(bucklemap_tests PRIVATE bucklemap_engine Eigen3::Eigen Catch2::Catch2WithMain
                                              ${CMAKE_DL_LIBS})
target_compile_definitions(bucklemap_tests PRIVATE TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data"
                                                   REPLAY_FOLDER="${CMAKE_CURRENT_BINARY_DIR}/replay")
# Catch2's assertions compile slowly at -O2. The kernels' own are on, where they run as a GPU's threads.
target_compile_options(bucklemap_tests PRIVATE -O1 -UNDEBUG -DEIGEN_NO_DEBUG)

include(replay/replay.cmake)
if(TARGET bucklemap_cuda)
  add_subdirectory(ptxrun)
endif()

list(APPEND CMAKE_MODULE_PATH "${Catch2_DIR}")
include(Catch)
catch_discover_tests(bucklemap_tests PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:" TIMEOUT 900)

add_library(full_disk MODULE faults/full_disk.cpp)
target_link_libraries(full_disk PRIVATE bucklemap_options)

if(CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
  target_compile_options(bucklemap_tests PRIVATE -fno-sanitize=fuzzer-no-link)
  add_executable(bucklemap_fuzz fuzz/parsers.cpp)
  target_link_libraries(bucklemap_fuzz PRIVATE bucklemap_engine)
  target_link_options(bucklemap_fuzz PRIVATE -fsanitize=fuzzer)
endif()
