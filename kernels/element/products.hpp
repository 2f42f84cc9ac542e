#pragma once

#include "element/data.hpp"
#include "vectors.hpp"

namespace rankine::kernels {

/// A Product with stored blocks, each of which is read once. Blocks may hold only the last of the
/// objective rows, and no constraint rows.
void multiply_blocks(const Elements& elements, const Blocks& blocks, const Product& product);

}  // namespace rankine::kernels
