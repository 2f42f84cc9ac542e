// Products with stored element blocks, and the vector operations that go with them. Each element
// writes only its own rows or local columns, and every sum has a fixed order, so that results do
// not depend on the number of threads.
#pragma once

#include "element/data.hpp"

namespace rankine::kernels {

struct SparseMatrix {
  Array<int*> row_begin, column;
  Vector value;
};

/// The local columns [begin, end).
struct Columns {
  int begin, end;
};

/// out = matrix · in.
void multiply(const SparseMatrix& matrix, const Vector& in, const Vector& out);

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

/// out = a x + b y. `out` may be x or y.
void combine(double a, const Vector& x, double b, const Vector& y, const Vector& out);

/// rows · x.
std::vector<double> dot_rows(const Array<double**>& rows, const Vector& x);
/// out = keep × out + Σ weights(i) rows(i). With `keep` 0, what `out` held does not matter.
void combine_rows(const std::vector<double>& weights, const Array<double**>& rows, double keep,
                  const Vector& out);

double dot_product(const Vector& x, const Vector& y);
double norm_1(const Vector& x);
double norm_2(const Vector& x);

}  // namespace rankine::kernels
