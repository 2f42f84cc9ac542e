#pragma once

#include "formats/cell_list.hpp"
#include "formats/cgns_tree.hpp"

namespace rankine::formats {

/// The zones of the first base, structured or not, joined where their points coincide. Each
/// boundary condition, each of their families, and each other section of faces gives a group.
CellList to_cell_list(const CgnsNode& root);

}  // namespace rankine::formats
