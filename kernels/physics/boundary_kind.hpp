#pragma once

namespace rankine::kernels {

enum class BoundaryKind : int {
  farfield,   ///< The upwind flux against a given outside state.
  inflow,     ///< The flux of a given state: every wave enters.
  outflow,    ///< The flux of the inside state: every wave leaves.
  slip_wall,  ///< No flow through the face; also a symmetry plane.
  /// For a gas. The data are the total density, the flow's direction (zero for the inward normal)
  /// and the total pressure.
  total_inlet,
  pressure_outlet,  ///< For a gas. Of the data, only the pressure counts.
};

}  // namespace rankine::kernels
