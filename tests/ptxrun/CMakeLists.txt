# The program again, as ptxrun/bucklemap, with the very PTX that it ships running on the CPU.
find_package(Python REQUIRED COMPONENTS Interpreter)
find_package(CUDAToolkit REQUIRED)

add_custom_command(
  OUTPUT translated.cxx kernels.ptx
  COMMAND Python::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/translate.py"
          $<TARGET_OBJECTS:bucklemap_cuda> kernels.ptx translated.cxx
  DEPENDS bucklemap_cuda $<TARGET_OBJECTS:bucklemap_cuda> translate.py instructions.py
  VERBATIM)
set_source_files_properties(
  translated.cxx PROPERTIES COMPILE_OPTIONS "-w;-Og;-march=native;-fwrapv;-fno-strict-aliasing"
                            SKIP_UNITY_BUILD_INCLUSION ON)

# These objects define every call of CUDA's, so the linker takes nothing from the real runtime.
add_executable(bucklemap_ptxrun grid.cpp memory.cpp report.cpp runtime.cpp translated.cxx)
target_include_directories(bucklemap_ptxrun SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})
target_link_libraries(bucklemap_ptxrun PRIVATE bucklemap_commands bucklemap_cluster bucklemap_engine)
set_target_properties(bucklemap_ptxrun PROPERTIES OUTPUT_NAME bucklemap RUNTIME_OUTPUT_DIRECTORY
                                                                        "${PROJECT_BINARY_DIR}/ptxrun")
