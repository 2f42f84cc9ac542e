// Finds the shocks of a captured solution, as clouds of points.
#pragma once

#include "dg/gas.hpp"
#include "waves/space/tetrahedralization.hpp"
#include "waves/wake.hpp"

namespace rankine::waves::space {

/// What the line through a vertex, along the gradient of the pressure, shows of a shock about it.
struct Station {
  int vertex;
  Point x;       ///< The middle of the shock.
  Point normal;  ///< Toward its back.
  State ahead, behind;
  double width;
  double level;  ///< log p in the middle.

  double strength() const { return std::log(behind[4] / ahead[4]); }
};

/// Stations that are joined, and have much the same gas ahead of them.
using Shock = std::vector<Station>;

/// The shocks that are large enough to cut along, from upstream to downstream. None is in
/// the wake.
std::vector<Shock> find_shocks(const dg::Gas& gas, const Tetrahedralization& mesh,
                               const Background& background, const Wake& wake);

}  // namespace rankine::waves::space
