#pragma once

#include "element/data.hpp"
#include "vectors.hpp"

namespace rankine::kernels {

/// A Product with stored blocks, each of which is read once. Blocks may hold only the last of the
/// objective rows, and no constraint rows. If `only` lists any elements, the others' outputs are
/// not written.
void multiply_blocks(const Elements& elements, const Blocks& blocks, const Product& product,
                     const Array<int*>& only = {});

/// For each own unknown of the elements: the sum of squares of its column of that element's F_z,
/// and the weight of the element's residual.
void measure_blocks(const Elements& elements, const Blocks& blocks, const Vector& squares,
                    const Vector& weights);

}  // namespace rankine::kernels
