#include "traffic.hpp"

#include <Kokkos_Core.hpp>
#include <cstdint>

namespace rankine::kernels {
namespace {

namespace tools = Kokkos::Tools::Experimental;
using Space = Kokkos::Tools::SpaceHandle;

Traffic counted;
Kokkos::Timer* kernel_timer = nullptr;

void begin_kernel(const char* /*name*/, uint32_t /*device*/, uint64_t* /*id*/) {
  ++counted.launches;
  kernel_timer->reset();
}

void end_kernel(uint64_t /*id*/) { counted.kernel_seconds += kernel_timer->seconds(); }

void begin_sum(const char* name, uint32_t device, uint64_t* id) {
  ++counted.fences;
  begin_kernel(name, device, id);
}

/// Filling an array is reported as a copy from "Scalar". Only the host's memory has no label.
void count_copy(Space, const char* to, const void*, Space, const char* from, const void*,
                uint64_t bytes) {
  ++counted.fences;
  if (std::string(from) == "Scalar") return;
  (to[0] == 0 ? counted.bytes_downloaded : counted.bytes_copied) += static_cast<double>(bytes);
}

}  // namespace

Traffic count_traffic(const std::function<void()>& work) {
  struct Restorer {
    tools::EventSet before = tools::get_callbacks();
    ~Restorer() { tools::set_callbacks(before); }
  } const restorer;
  Kokkos::Timer whole, kernel;
  kernel_timer = &kernel;
  counted = {};
  tools::set_begin_parallel_for_callback(begin_kernel);
  tools::set_begin_parallel_reduce_callback(begin_sum);
  tools::set_end_parallel_for_callback(end_kernel);
  tools::set_end_parallel_reduce_callback(end_kernel);
  tools::set_allocate_data_callback(
      [](Space, const char*, const void*, uint64_t) { ++counted.allocations; });
  tools::set_begin_deep_copy_callback(count_copy);
  work();
  counted.seconds = whole.seconds();
  return counted;
}

}  // namespace rankine::kernels
