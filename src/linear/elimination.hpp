// The symbolic half of a sparse LU factorization.
#pragma once

#include <vector>

#include "linear/method.hpp"
#include "parallel/layout.hpp"
#include "sparse/block_matrix.hpp"

namespace rankine::linear {

/// On the host: the pattern of a kernels::BlockMatrix, and its schedule.
struct Elimination {
  /// Unknowns come in groups, the items of the layout. For each of its joined ones, coupled[g]
  /// lists groups that share entries with it. They are ordered for little fill, with the shared
  /// ones last, and a group stays within one block. A level of `fill` gives the pattern of
  /// ILU(fill) in its place, which takes no shared groups.
  Elimination(const parallel::Layout& groups, const parallel::Graph& coupled, int fill = complete);

  int rows() const { return static_cast<int>(diagonal.size()); }

  int block_size = 0, first_shared = 0;
  std::vector<int> row_begin, column, diagonal, mirror, slot, unknown, task_begin;
  std::vector<kernels::Schedule::Phase> phases;
};

}  // namespace rankine::linear
