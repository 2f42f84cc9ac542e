#pragma once

#include <memory>

#include "linear/elimination.hpp"

namespace rankine::linear {

/// Ifpack2's block incomplete LU factorization, which is complete here as the pattern holds all the
/// fill. It runs on one thread of the host.
class Ifpack2Lu {
 public:
  explicit Ifpack2Lu(const Elimination& pattern);
  ~Ifpack2Lu();

  /// As kernels::factor(), on values in host memory.
  bool factor(double* values);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace rankine::linear
