#pragma once

namespace rankine::kernels {

enum class BoundaryKind : int {
  farfield,   ///< The upwind flux against a given outside state.
  inflow,     ///< The flux of a given state: every wave enters.
  outflow,    ///< The flux of the inside state: every wave leaves.
  slip_wall,  ///< No flow through the face; also a symmetry plane.
};

}  // namespace rankine::kernels
