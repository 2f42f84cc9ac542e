#pragma once

#include "formats/cgns_zone.hpp"

namespace rankine::formats {

/// Gives the list a part for each name that a boundary of the zones goes by, and the conditions
/// that the file states for them. Returns the faces that it calls walls.
std::vector<CellList::Nodes> name_boundaries(const CgnsNode& base,
                                             const std::vector<CgnsZone>& zones, CellList& list);

}  // namespace rankine::formats
