#pragma once

#include <functional>

#include "remeshing/background.hpp"

namespace rankine::remeshing {

template <int D>
struct Plan {
  int passes;   ///< Each halves or doubles an edge at most a few times.
  double good;  ///< The quality, from 0 to 1, above which a cell is left alone.
  /// It ends after a pass that adds and removes fewer than this part of the vertices, and finds
  /// no edge far too long.
  double settled = 0;
  bool joins_waves = false;  ///< Whether it closes the small gaps between them.
  /// If not empty, it may change the metric of a vertex that has been added or moved.
  std::function<void(Vertex<D>&)> resize = {};
};

/// Splits, collapses, swaps and smooths toward edges of length 1 in the background's metric. The
/// facets stay on their surfaces, and the vertices take the background's values. The mesh is left
/// compact.
template <int D>
void remesh(const Background<D>& background, const Plan<D>& plan, Simplices<D>& mesh);

}  // namespace rankine::remeshing
