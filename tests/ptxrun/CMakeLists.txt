# The program again, as ptxrun/bucklemap, with the very PTX that it ships running on the CPU.
find_package(Python REQUIRED COMPONENTS Interpreter)
find_package(Boost REQUIRED CONFIG COMPONENTS context)

# Makes NAME.ptx and NAME.translated.cxx of nvcc's object. More arguments are what that needs.
function(translate name object)
  add_custom_command(
    OUTPUT ${name}.translated.cxx ${name}.ptx
    COMMAND Python::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/translate.py" "${object}" ${name}.ptx
            ${name}.translated.cxx
    DEPENDS ${ARGN} "${object}" translate.py instructions.py cooperation.py operands.py
    VERBATIM)
  set_source_files_properties(
    ${name}.translated.cxx
    PROPERTIES COMPILE_OPTIONS "-w;-Og;-march=native;-fwrapv;-fno-strict-aliasing"
               SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

# These objects define every call of CUDA's, so the linker takes nothing from the real runtime.
add_library(ptxrun OBJECT block.cpp grid.cpp memory.cpp report.cpp runtime.cpp)
target_include_directories(ptxrun SYSTEM PRIVATE ${BUCKLEMAP_CUDA_HEADERS})
target_link_libraries(ptxrun PUBLIC bucklemap_options Boost::context)

add_executable(bucklemap_ptxrun ../../host/cli/main.cpp)
foreach(name launch reducing refining sharing)
  translate(${name} "$<FILTER:$<TARGET_OBJECTS:bucklemap_cuda>,INCLUDE,/${name}[.]cu>" bucklemap_cuda)
  target_sources(bucklemap_ptxrun PRIVATE ${name}.translated.cxx)
endforeach()
target_link_libraries(bucklemap_ptxrun PRIVATE ptxrun bucklemap_commands bucklemap_cluster
                                               bucklemap_engine)
set_target_properties(bucklemap_ptxrun PROPERTIES OUTPUT_NAME bucklemap)

set(planted_object "${CMAKE_CURRENT_BINARY_DIR}/planted.o")
add_custom_command(
  OUTPUT "${planted_object}"
  COMMAND "${CMAKE_CUDA_COMPILER}" -std=c++20 -arch=compute_75 --no-compress -Xcompiler=-fPIC -c
          "${CMAKE_CURRENT_SOURCE_DIR}/planted.cu" -o "${planted_object}"
  DEPENDS planted.cu
  VERBATIM)
translate(planted "${planted_object}")
add_executable(planted planted.translated.cxx "${planted_object}")
target_link_libraries(planted PRIVATE ptxrun)

set_target_properties(bucklemap_ptxrun planted PROPERTIES RUNTIME_OUTPUT_DIRECTORY
                                                          "${PROJECT_BINARY_DIR}/ptxrun")
