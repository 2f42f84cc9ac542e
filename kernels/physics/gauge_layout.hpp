// The quantities of element/gauges.hpp, each by its first column. Vectors have three in any
// dimension. The host reads this too, without Kokkos.
#pragma once

namespace rankine::kernels::gauge {

constexpr int mass = 0;
constexpr int force = 1;   ///< The flux of momentum, less the ambient pressure's.
constexpr int heat = 4;    ///< The flux of energy, less the work that a moving wall takes up.
constexpr int area = 5;    ///< ∫ n
constexpr int moment = 8;  ///< Of that force, by the right hand.
constexpr int quantities = 11;

}  // namespace rankine::kernels::gauge
