#pragma once

#include "waves/space/background.hpp"
#include "waves/space/sheet.hpp"

namespace rankine::waves::space {

struct Remeshing {
  int passes;   ///< Each halves or doubles an edge at most a few times.
  double good;  ///< The quality, from 0 to 1, above which a cell is left alone.
};

/// Splits, collapses, swaps and smooths toward edges of length 1 in the background's metric. The
/// facets stay on their surfaces, and the vertices take the background's values. The mesh is left
/// compact.
void remesh(const Background& background, const std::vector<Sheet>& sheets,
            const Remeshing& remeshing, Tetrahedralization& mesh);

}  // namespace rankine::waves::space
