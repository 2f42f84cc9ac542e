#include "dg/gauges.hpp"

#include "dg/air_table.hpp"
#include "element/gauge_kernel.hpp"
#include "physics/euler.hpp"

namespace rankine::dg {
namespace {

template <int D>
void launch(const Gas& gas, const kernels::Gauges& gauges) {
  using Air = kernels::Euler<D, false, kernels::EquilibriumAir>;
  if (gas.air) return kernels::read_gauges(Air{tabulated_air(*gas.air)}, gauges);
  kernels::read_gauges(kernels::Euler<D>{{gas.gamma}}, gauges);
}

}  // namespace

void launch_gauges(const Gas& gas, const kernels::Gauges& gauges) {
  std::array{launch<1>, launch<2>, launch<3>}[gas.layout.velocities - 1](gas, gauges);
}

}  // namespace rankine::dg
