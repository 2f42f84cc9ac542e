// Operations on vectors. Every sum has a fixed order, so that results do not depend on the number
// of threads; on a GPU, those of single vectors are KokkosBlas's. None allocates, once the first
// has run.
#pragma once

#include "arrays.hpp"

namespace rankine::kernels {

struct SparseMatrix {
  Array<int*> row_begin, column;
  Vector value;  ///< Empty if all are 1.
};

/// out = matrix · in, added to what `out` holds if `add` is set.
void multiply(const SparseMatrix& matrix, const Vector& in, const Vector& out, bool add = false);

void fill(double value, const Vector& out);

/// out = a x + b y. `out` may be x or y.
void combine(double a, const Vector& x, double b, const Vector& y, const Vector& out);

/// out = x y, or x / y, entry by entry. `out` may be x or y.
void multiply_entries(const Vector& x, const Vector& y, const Vector& out);
void divide_entries(const Vector& x, const Vector& y, const Vector& out);

/// Replaces each entry by 1 over its root, or by 1 if it is not positive.
void invert_roots(const Vector& values);

/// dots = rows · x, on the host.
void dot_rows(const Array<double**>& rows, const Vector& x, double* dots);

/// out = keep × out + scale × Σ weights[i] rows(i), with the weights on the host. With `keep` 0,
/// what `out` held does not matter.
void combine_rows(double scale, const double* weights, const Array<double**>& rows, double keep,
                  const Vector& out);

double dot_product(const Vector& x, const Vector& y);
double norm_1(const Vector& x);
double norm_2(const Vector& x);

}  // namespace rankine::kernels
