#include "dg/air_table.hpp"
#include "dg/laws.hpp"
#include "law/instantiate.hpp"
#include "physics/euler.hpp"

namespace rankine::dg {

std::shared_ptr<const Physics> equilibrium_air_2d(AirUnits units) {
  using Law = kernels::Euler<2, false, kernels::EquilibriumAir>;
  return std::make_shared<Physics>(kernels::instantiate(Law{tabulated_air(units)}),
                                   Nature{Gas::equilibrium_air(Law::layout, units)});
}

}  // namespace rankine::dg
