// Products with stored element blocks. Each element
// writes only its own rows or local columns, and every sum has a fixed order, so that results do
// not depend on the number of threads.
#pragma once

#include "element/data.hpp"
#include "vectors.hpp"

namespace rankine::kernels {

struct SparseMatrix {
  Array<int*> row_begin, column;
  Vector value;
};

/// The local columns [begin, end).
struct Columns {
  int begin, end;
};

/// out = matrix · in, added to what `out` holds if `add` is set.
void multiply(const SparseMatrix& matrix, const Vector& in, const Vector& out, bool add = false);

/// rows = blocks · local, over the given columns.
void multiply_blocks(const Array<double***>& blocks, Columns columns, const Vector& local,
                     const Vector& rows);

/// local += blocksᵀ · rows, in the given columns.
void add_transposed_blocks(const Array<double***>& blocks, Columns columns, const Vector& rows,
                           const Vector& local);

/// out = (F_zᵀ F_z + stiffness) · in, on local columns, reading each block once.
void multiply_hessian(const Shape& shape, const Blocks& blocks, const Vector& in,
                      const Vector& out);

/// rows = r_z · in and out += r_zᵀ · multipliers, reading each block once.
void multiply_constraint_both_ways(const Blocks& blocks, const Vector& in,
                                   const Vector& multipliers, const Vector& rows,
                                   const Vector& out);

/// Adds scale(element) × the mass matrix to each element's own block of r_u.
void add_mass(const Elements& elements, const Vector& scale, const Blocks& blocks);

}  // namespace rankine::kernels
