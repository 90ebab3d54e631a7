find_package(Catch2 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)

file(GLOB test_sources CONFIGURE_DEPENDS support/*.cpp core/*.cpp kernels/*.cpp host/*.cpp)
list(FILTER test_sources EXCLUDE REGEX "/(ritz|guide_test)[.]cpp")
add_executable(bucklemap_tests ${test_sources})

# These solve so much on their own that the sanitizers would add minutes.
add_library(bucklemap_test_solvers OBJECT support/ritz.cpp core/guide_test.cpp)
target_link_libraries(bucklemap_test_solvers PRIVATE bucklemap_engine Eigen3::Eigen Catch2::Catch2)
target_compile_options(bucklemap_test_solvers PRIVATE -O1 -UNDEBUG -DEIGEN_NO_DEBUG)

# The tests have their own copy of the engine, under ASan and UBSan. The kernels are checked so too
# where the tests run them as a GPU's threads, and the SIMD launchers are those that users get.
# UBSan's checks of pointers would double the build, and ASan sees most of what they do.
set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all
               -fno-sanitize=vptr,null,alignment,pointer-overflow,object-size)
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  set(sanitizers "")
endif()
add_engine(bucklemap_checked_engine)
target_compile_options(bucklemap_checked_engine PUBLIC ${sanitizers} -Og -DBUCKLEMAP_SANITIZE -D_GLIBCXX_ASSERTIONS)
target_link_options(bucklemap_checked_engine PUBLIC ${sanitizers})
set_target_properties(bucklemap_checked_engine PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

target_link_libraries(bucklemap_tests PRIVATE bucklemap_checked_engine bucklemap_test_solvers Eigen3::Eigen
                                              Catch2::Catch2WithMain ${CMAKE_DL_LIBS})
target_compile_definitions(bucklemap_tests PRIVATE TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data"
                                                   REPLAY_FOLDER="${CMAKE_CURRENT_BINARY_DIR}/replay")
# The kernels' own assertions are on, where they run as a GPU's threads.
target_compile_options(bucklemap_tests PRIVATE -UNDEBUG -DEIGEN_NO_DEBUG)

include(replay/replay.cmake)
if(TARGET bucklemap_cuda)
  add_subdirectory(ptxrun)
endif()

list(APPEND CMAKE_MODULE_PATH "${Catch2_DIR}")
include(Catch)
catch_discover_tests(bucklemap_tests PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:" TIMEOUT 900)

foreach(preloaded full_disk sync_log)
  add_library(${preloaded} MODULE faults/${preloaded}.cpp)
  target_link_libraries(${preloaded} PRIVATE bucklemap_options)
endforeach()

if(CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
  target_compile_options(bucklemap_tests PRIVATE -fno-sanitize=fuzzer-no-link)
  add_executable(bucklemap_fuzz fuzz/parsers.cpp)
  target_link_libraries(bucklemap_fuzz PRIVATE bucklemap_engine)
  target_link_options(bucklemap_fuzz PRIVATE -fsanitize=fuzzer)
endif()
