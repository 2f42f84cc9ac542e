// Incomplete factors with no fill, for a matrix of cells that are coupled through their faces.
//
// Two neighbours of a simplex seldom touch, so such factors change only the diagonal blocks, and
// A ≈ (D + L) D⁻¹ (D + U). A coupling keeps only the columns of the neighbour's nodes that it
// reads. A solve's time is in reading these, so they are stored in single precision.
#pragma once

#include "element/data.hpp"
#include "sparse/block_matrix.hpp"

namespace rankine::kernels {

struct CellFactors {
  Array<int**> neighbour;     ///< (cell, face); -1 if this rank has none.
  Array<int**> mirror;        ///< (cell, face): the neighbour's number for that face.
  Array<int***> column;       ///< (cell, face, k): an unknown of the neighbour, counted within it.
  Array<float****> coupling;  ///< (cell, face, k, row): those columns of A.
  Array<float***> own;        ///< (cell, column, row): A's diagonal block.
  Array<float***> inverse;    ///< The same of D⁻¹.
  /// The order of elimination. Neighbours differ in their levels, by which `order` is sorted.
  Array<int*> level, order;
};

/// Takes the couplings of the elements from `first` on.
void set_couplings(const Elements& elements, int first, const Blocks& blocks,
                   const CellFactors& factors);

/// `diagonal` has A's diagonal blocks alone, which count `emphasis` times in D. `level_begin` has
/// the start of each level in the order, and its end. Returns false if a block of D is singular.
bool factor(const BlockMatrix& diagonal, double emphasis, const std::vector<int>& level_begin,
            const CellFactors& factors);

/// out = A in, or Aᵀ in, among this rank's cells.
void multiply(const CellFactors& factors, bool transposed, const Vector& in, const Vector& out);

/// Overwrites x with A⁻¹ x, or A⁻ᵀ x.
void solve(const CellFactors& factors, const std::vector<int>& level_begin, bool transposed,
           const Vector& x);

}  // namespace rankine::kernels
