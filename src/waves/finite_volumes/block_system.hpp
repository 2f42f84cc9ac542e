// The linear system of one implicit step of the finite volumes.
#pragma once

#include <vector>

#include "waves/finite_volumes/lanes.hpp"

namespace rankine::waves::finite_volumes {

/// A sparse matrix of N × N blocks. Single precision would serve a step, but its rounding would
/// make the meshes depend on the units of the case.
template <int N>
class BlockSystem {
 public:
  using Vector = std::vector<Lanes<N>>;

  /// Each pair couples two rows, the lower first. With the rows in the order of the flow, the
  /// incomplete factors are nearly exact wherever it is supersonic.
  BlockSystem(int rows, const std::vector<std::array<int, 2>>& pairs);

  void clear_diagonal();
  Block<N>& diagonal(int row) { return blocks_[diagonal_[row]]; }
  /// The block of a pair in the row of its first (0) or second (1) member.
  Block<N>& coupling(int pair, int member) { return blocks_[places_[pair][member]]; }

  /// Conjugate residuals on an incomplete LU factorization, until the residual has fallen by the
  /// factor `tolerance` or the iterations run out.
  Vector solve(Vector right_side, double tolerance, int most_iterations);

 private:
  /// Eliminating a block takes a multiple of the block `from` from the block `to`.
  struct Fill {
    int from, to;
  };

  int rows() const { return static_cast<int>(diagonal_.size()); }
  void factor();
  void precondition(const Vector& in, Vector& out) const;
  void multiply(const Vector& in, Vector& out) const;

  std::vector<int> row_begin_, column_, diagonal_;
  std::vector<std::array<int, 2>> places_;
  std::vector<int> fill_begin_;  ///< By block.
  std::vector<Fill> fill_;
  std::vector<Block<N>> blocks_, factors_;
  std::vector<Vector> directions_, images_;  ///< The images are orthonormal.
};

}  // namespace rankine::waves::finite_volumes
