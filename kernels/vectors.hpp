// Operations on vectors. Every sum has a fixed order, so that results do not depend on the number
// of threads.
#pragma once

#include "arrays.hpp"

namespace rankine::kernels {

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
