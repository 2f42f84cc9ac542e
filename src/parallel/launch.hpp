#pragma once

#include <string>

namespace rankine::parallel {

/// Keeps MPI running for its lifetime, if a launcher started the program. A plain run is spared the
/// start of MPI, which takes as long as a small solve.
class Launch {
 public:
  Launch();
  ~Launch();
  Launch(const Launch&) = delete;
  Launch& operator=(const Launch&) = delete;

  // With no Launch or no launcher, these describe one process.
  static bool by_launcher();
  static int rank();
  static int size();
  static int ranks_on_this_machine();
  static int rank_on_this_machine();

  /// From now on size() is 1, and each rank solves on its own.
  static void work_alone();
  /// For a copy of a process that no launcher started.
  static void share_machine(int rank, int ranks);

  /// Prints a message, and ends the other ranks, which may be waiting for this one. Of ranks that
  /// fail together the first speaks. Returns `status` if this process is alone.
  int fail(const std::string& message, int status) const;
};

}  // namespace rankine::parallel
