#pragma once

#include <variant>

#include "dg/linearization.hpp"
#include "linear/cell_lu.hpp"
#include "linear/sparse_lu.hpp"
#include "sparse/coarse.hpp"

namespace rankine::linear {

/// An approximate inverse of A, which is r_u with the shift of couplings.hpp. It first solves for a
/// constant state in each cell, which carries a change across the mesh and between the ranks.
/// Incomplete factors of a rank's own cells then take what that leaves. Nothing is replicated, and
/// the memory is linear in the mesh.
class TwoLevel {
 public:
  TwoLevel(const dg::Linearization& linearization, Method method);

  /// Starts on a new state.
  void begin();
  /// Takes a run of Linearization::visit_blocks().
  void add(int first, const kernels::Elements& elements, const kernels::Blocks& blocks) const;
  /// Returns false if either level is singular.
  bool factor();

  /// out = A in, or Aᵀ in, on a fixed mesh. It may have only single precision.
  void multiply(const kernels::Vector& in, const kernels::Vector& out, bool transposed) const;
  /// out ≈ A⁻¹ in, or A⁻ᵀ in. The two may be the same vector.
  void solve(const kernels::Vector& in, const kernels::Vector& out) const;
  void solve_transposed(const kernels::Vector& in, const kernels::Vector& out) const;

 private:
  void solve_fine(const kernels::Vector& in, const kernels::Vector& out, bool transposed) const;

  const dg::Linearization& linearization_;
  parallel::Layout states_;  ///< Of the coarse level.
  std::variant<CellLu, SparseLu> fine_;
  const kernels::BlockMatrix* fine_matrix_ = nullptr;
  std::unique_ptr<Inverse> coarse_;
  kernels::CoarseBlocks blocks_;
  kernels::SparseMatrix sum_;  ///< From the local columns of those to the held states.
  kernels::Vector own_, held_, local_;
};

}  // namespace rankine::linear
