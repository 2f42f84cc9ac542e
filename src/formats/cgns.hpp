#pragma once

#include "formats/cell_list.hpp"
#include "formats/cgns_tree.hpp"

namespace rankine::formats {

/// The zones of the first base, structured or not. They are joined where the file says so, and
/// where faces coincide that are no walls. `walls` are the groups that the case makes walls of.
CellList to_cell_list(const CgnsNode& root, const std::vector<std::string>& walls,
                      const Notice& notice);

}  // namespace rankine::formats
