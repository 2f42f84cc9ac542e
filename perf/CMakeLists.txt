find_package(benchmark REQUIRED)
add_executable(rankine_benchmarks kernels.cpp machine.cpp work.cpp)
target_link_libraries(rankine_benchmarks PRIVATE rankine_dg benchmark::benchmark)
