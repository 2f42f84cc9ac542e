// The linear system of one implicit step of the capturing scheme.
#pragma once

#include <Eigen/Core>
#include <array>
#include <vector>

namespace rankine::waves {

/// A sparse matrix of 4 × 4 blocks. Single precision would serve a step, but its rounding would
/// make the meshes depend on the units of the case.
class BlockSystem {
 public:
  using Block = Eigen::Matrix4d;
  using Vector = Eigen::Matrix4Xd;

  /// Each pair couples two rows, the lower first. With the rows in the order of the flow, the
  /// incomplete factors are nearly exact wherever it is supersonic.
  BlockSystem(int rows, const std::vector<std::array<int, 2>>& pairs);

  void clear();
  Block& diagonal(int row) { return blocks_[diagonal_[row]]; }
  /// The block of a pair in the row of its first (0) or second (1) member.
  Block& coupling(int pair, int member) { return blocks_[places_[pair][member]]; }

  /// Conjugate residuals on an incomplete LU factorization, until the residual has fallen by the
  /// factor `tolerance` or the iterations run out.
  Vector solve(const Vector& right_side, double tolerance, int most_iterations);

 private:
  int rows() const { return static_cast<int>(diagonal_.size()); }
  void factor();
  Vector precondition(Vector x) const;
  Vector multiply(const Vector& x) const;

  std::vector<int> row_begin_, column_, diagonal_;
  std::vector<std::array<int, 2>> places_;
  std::vector<Block> blocks_, factors_;
};

}  // namespace rankine::waves
