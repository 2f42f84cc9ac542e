// The flops and bytes that one interior element of the 2D Euler equations needs, with no padding.
//
// The flux formulas are run on a type that counts; a division or a root counts as one. A dual
// number's operation counts one more flop for each derivative, which is the least that it can take.
// Bytes are those that must cross from memory once; tables are taken to stay in cache.
#pragma once

#include "element/data.hpp"

namespace rankine::perf {

struct Work {
  double flops = 0, bytes = 0;
};

Work residual_work(const kernels::Shape& shape);
Work jacobian_work(const kernels::Shape& shape);
Work stored_product_work(const kernels::Shape& shape);
Work matrix_free_product_work(const kernels::Shape& shape);

}  // namespace rankine::perf
