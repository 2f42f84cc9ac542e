// Structured grids, as finite volume codes have them.
#pragma once

#include "formats/cell_list.hpp"

namespace rankine::test {

/// Quadrilaterals from the front of a unit cylinder out to the radius 6, above its axis and thin at
/// the wall, with the groups of inputs/cylinder.toml. The first index runs around it.
formats::CellList cylinder_grid(size_t around, size_t outward);

/// With this many digits.
std::string to_su2(const formats::CellList& list, int digits = 17);

}  // namespace rankine::test
