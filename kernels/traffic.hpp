// What the host asks of the device, as Kokkos Tools report it.
#pragma once

#include <functional>

namespace rankine::kernels {

struct Traffic {
  int launches = 0, allocations = 0;
  int fences = 0;  ///< Waits for the device: each deep_copy(), and each sum that the host gets.
  double bytes_copied = 0;  ///< By deep_copy() into arrays on the device.
  double bytes_downloaded = 0;
  double seconds = 0, kernel_seconds = 0;
};

/// Runs the work with callbacks in place of any tool's. On a GPU each kernel is then waited for.
Traffic count_traffic(const std::function<void()>& work);

}  // namespace rankine::kernels
