find_package(Eigen3 3.4 REQUIRED NO_MODULE)

add_executable(bucklemap_bench main.cpp crash_safety.cpp scattered.cpp solver_times.cpp textbook.cpp)
target_link_libraries(bucklemap_bench PRIVATE bucklemap_engine Eigen3::Eigen)
