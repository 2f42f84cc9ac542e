#pragma once

#include "element/data.hpp"

namespace rankine::dg {

/// Fills in the shape and the reference tables for solution degree p and geometry order q.
void tabulate(int dimension, int components, int degree, int order, kernels::Elements& elements);

}  // namespace rankine::dg
