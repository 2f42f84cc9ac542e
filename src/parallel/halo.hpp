#pragma once

#include <memory>

#include "parallel/ranks.hpp"

namespace rankine::parallel {

/// A Tpetra import of some entries of a vector that the ranks own in consecutive runs.
class Halo {
 public:
  Halo(Ranks ranks, int owned, const std::vector<long>& ghosts);
  ~Halo();

  void fetch(const kernels::Vector& own, const kernels::Vector& ghosts) const;
  /// Adds each ghost to its owner's entry.
  void add_back(const kernels::Vector& ghosts, const kernels::Vector& own) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace rankine::parallel
