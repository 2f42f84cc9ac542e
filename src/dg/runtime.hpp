#pragma once

#include <string>

namespace rankine::dg {

/// Keeps Kokkos initialized for its lifetime, unless the program has already done that.
class Runtime {
 public:
  /// With 0 threads, OMP_NUM_THREADS decides, or else the cores that the process may use.
  explicit Runtime(int threads = 0);
  ~Runtime();
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;

  static std::string backend();
  static int threads();

 private:
  bool owns_kokkos_;
};

}  // namespace rankine::dg
