#pragma once

#include "element/data.hpp"

namespace rankine::kernels {

/// Adds to `out` the product of `in` with each element's mass matrix, or its transpose, times the
/// element's `inertia`. Both vectors have the layout of the solution. With no `inertia`, adds 0.
void add_inertia(const Elements& elements, const Vector& inertia, bool transposed, const double* in,
                 double* out);

}  // namespace rankine::kernels
