// One run from end to end: the restart, the solve, checkpoints, measures and the output folder.
#pragma once

#include <chrono>

#include "io/outputs.hpp"

namespace rankine::io {

struct Job {
  std::filesystem::path output;   ///< Empty to write nothing.
  std::filesystem::path restart;  ///< An earlier output folder or its checkpoint; empty for none.
  /// In place of a restart: the result of the same case with fewer rounds of refinement.
  std::optional<tracking::Progress> earlier;
  tracking::Observer observer;  ///< Its `checkpoint` is not used.
  /// What the reported time counts from.
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
};

/// Kokkos must be initialized.
Outcome run_job(const Setup& setup, const Job& job);

}  // namespace rankine::io
