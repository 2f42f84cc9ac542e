#pragma once

#include <sys/types.h>

#include <functional>
#include <vector>

namespace rankine::parallel {

/// Processes that each solve on their own: the ranks of a launcher, or else copies of this process.
/// The first, of Launch::rank() 0, leads them.
class Team {
 public:
  /// All ranks must call it. With no launcher it makes `size - 1` copies, so it comes before Kokkos
  /// starts. They end with this object, or with the leader.
  explicit Team(int size);
  ~Team();
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;

  /// Waits for the others, and calls `meanwhile` now and then. If that is true, they get SIGTERM.
  void gather(const std::function<bool()>& meanwhile);

 private:
  bool is_copy_ = false;
  std::vector<pid_t> copies_;
};

}  // namespace rankine::parallel
