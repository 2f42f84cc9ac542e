#pragma once

#include "formats/cell_list.hpp"

namespace rankine::formats {

/// The text of an SU2 mesh of one zone, whose markers become groups. Throws InputError with the
/// line of a fault.
CellList parse_su2(const std::string& text, const Notice& notice);

}  // namespace rankine::formats
