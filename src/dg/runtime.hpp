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

  /// Halves the threads if other work keeps taking their cores, and returns whether it did. Threads
  /// that wait for one another on shared cores are twenty times slower than one alone. Call it now
  /// and then, between kernels.
  bool yield_if_crowded();

  /// For a library, which cannot start Kokkos twice and does not know when it is last called.
  /// Returns null if the program has started it.
  static Runtime* start_until_exit();

  /// This rank's share of the bytes that hold the kernels' arrays: of its GPU, or of the machine.
  static double memory();
  static std::string backend();
  static std::string kokkos_version();
  static int threads();
  /// The cores that this process may use.
  static int cores();

 private:
  bool owns_kokkos_;
  double wall_seconds_ = 0, own_seconds_ = 0;  ///< At the last look.
  int crowded_looks_ = 0;
};

}  // namespace rankine::dg
