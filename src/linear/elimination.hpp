// The symbolic half of a sparse LU factorization.
#pragma once

#include <vector>

#include "sparse/block_matrix.hpp"

namespace rankine::linear {

/// On the host: the pattern of a kernels::BlockMatrix, and its schedule.
struct Elimination {
  /// Unknowns come in consecutive groups of `group_size`; coupled[g] lists the groups that share
  /// entries with group g, symmetrically. They are ordered for little fill, and a group stays
  /// within one block.
  Elimination(int group_size, const std::vector<std::vector<int>>& coupled);

  int rows() const { return static_cast<int>(diagonal.size()); }

  int block_size = 0;
  std::vector<int> row_begin, column, diagonal, mirror, slot, unknown, task_begin;
  std::vector<kernels::Schedule::Phase> phases;
};

}  // namespace rankine::linear
