// A sparse matrix of dense square blocks, and its LU factorization in place, on the device.
#pragma once

#include <functional>

#include "arrays.hpp"

namespace rankine::kernels {

/// The pattern is symmetric, and fill outside it is dropped. Unknowns are scattered over the slots,
/// which are the rows of the blocks; a slot with no unknown is a row of the identity.
///
/// With several ranks, each has rows of its own and then rows that all of them share. The true
/// entries among the shared rows and columns are the sums over the ranks.
struct BlockMatrix {
  int size = 0;                   ///< Of a block; a multiple of 4.
  Array<int*> row_begin, column;  ///< Columns rise along each row.
  Array<int*> diagonal;           ///< (row): the number of its diagonal block.
  Array<int*> mirror;             ///< (block): the number of the block across the diagonal.
  Array<int*> slot, unknown;      ///< Each the inverse of the other; -1 for no unknown.
  Vector values;                  ///< (block, row, column)
  int first_shared = 0;           ///< The first shared row, or the number of rows.

  KOKKOS_INLINE_FUNCTION double* block(int k) const {
    return values.data() + long{k} * size * size;
  }

  /// The entry of two unknowns. Those of the same two groups follow it at `size` and at 1.
  KOKKOS_INLINE_FUNCTION double* entry(int row, int other) const {
    const int i = slot(row) / size, j = slot(other) / size;
    int low = row_begin(i), high = row_begin(i + 1) - 1;
    while (low < high) {
      const int middle = (low + high) / 2;
      if (column(middle) < j) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return block(low) + (slot(row) - i * size) * size + slot(other) - j * size;
  }
};

/// A task is a run of rows, and a phase a run of tasks that do not depend on one another.
struct Schedule {
  struct Phase {
    int first_task, end_task, first_row, end_row;
  };
  std::vector<Phase> phases;  ///< They cover all but the shared rows.
  Array<int*> task_begin;
  /// Sums a vector over the ranks, in place. It is called only if there are shared rows.
  std::function<void(const Vector&)> sum;
  std::vector<std::pair<long, long>>
      shared_values;  ///< By shared row: where its shared columns are.
};

/// Overwrites A with D⁻¹, L and U of A = (D + L)(I + U), pivoting within the diagonal blocks.
/// Returns false if one turns out singular.
bool factor(const BlockMatrix& matrix, const Schedule& schedule);

/// out = A⁻¹ in, or A⁻ᵀ in. The two may be the same vector. `work` has an entry for each slot.
/// Unknowns beyond the end of `in` belong to other ranks.
void solve(const BlockMatrix& factors, const Schedule& schedule, bool transposed, const Vector& in,
           const Vector& work, const Vector& out);

}  // namespace rankine::kernels
