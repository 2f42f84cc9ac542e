#pragma once

#include <memory>
#include <vector>

namespace rankine::linear {

/// The sparsity of a square matrix of dense blocks, with sorted columns and every diagonal.
struct BlockPattern {
  int block_size = 0;
  std::vector<int> row_begin, column;

  int rows() const { return static_cast<int>(row_begin.size()) - 1; }
};

/// Ifpack2's block incomplete LU factorization, restricted to a given pattern. It is exact when the
/// pattern holds all the fill. It pivots within diagonal blocks, and runs on the host.
class BlockLu {
 public:
  explicit BlockLu(const BlockPattern& pattern);
  ~BlockLu();

  /// Factors the matrix whose row-major blocks are in `values`, in the pattern's order. Returns
  /// false if a diagonal block turns out singular.
  bool factor(const std::vector<double>& values);

  /// Overwrite x with A⁻¹ x and with A⁻ᵀ x.
  void solve(double* x) const;
  void solve_transposed(double* x) const;

 private:
  struct Factors;
  std::unique_ptr<Factors> factors_;
};

}  // namespace rankine::linear
