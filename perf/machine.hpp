// The two roofs of the roofline, measured on the device that the kernels run on.
#pragma once

#include <benchmark/benchmark.h>

namespace rankine::perf {

/// Reads 1 GB, which no cache holds, in as many streams as the argument says.
void read_memory(benchmark::State& state);

/// Independent multiply-adds in registers.
void multiply_add(benchmark::State& state);

}  // namespace rankine::perf
