// The level of constant states under a matrix A of element blocks. P gives an element's state to
// all its nodes, and R takes the rows of its first mode. A coarse vector is (cell, component).
#pragma once

#include "element/data.hpp"
#include "sparse/block_matrix.hpp"

namespace rankine::kernels {

/// A P, by element. Its local columns are the components of the element, then of each neighbour.
struct CoarseBlocks {
  int components = 0;
  Array<int**> column;      ///< (element, local column): the index in a coarse vector.
  Array<double***> values;  ///< (element, local column, row)
};

/// Sets those of the elements from `first` on. `fine` must hold A's diagonal blocks.
void set_coarse_blocks(const Elements& elements, int first, const Blocks& blocks,
                       const BlockMatrix& fine, const CoarseBlocks& out);

/// Multiplies the diagonal blocks of those elements.
void scale_diagonal_blocks(const Elements& elements, int first, double factor,
                           const BlockMatrix& fine);

/// (element, face): the norm of its block of R A P, over that of the diagonal one.
std::vector<double> measure_couplings(const CoarseBlocks& blocks);

/// Adds R A P to the matrix.
void add_coarse_rows(const CoarseBlocks& blocks, const BlockMatrix& matrix);

/// coarse = R fine, or Pᵀ fine.
void to_coarse(const CoarseBlocks& blocks, bool transposed, const Vector& fine,
               const Vector& coarse);
/// fine += P coarse, or Rᵀ coarse.
void add_from_coarse(const CoarseBlocks& blocks, bool transposed, const Vector& coarse,
                     const Vector& fine);

/// out = in − A P coarse.
void subtract_coarse(const CoarseBlocks& blocks, const Vector& in, const Vector& coarse,
                     const Vector& out);
/// out(element, local column) = −(A P)ᵀ fine.
void negate_transposed(const CoarseBlocks& blocks, const Vector& fine, const Vector& out);

}  // namespace rankine::kernels
