#include "physics/euler.hpp"

#include "dg/laws.hpp"
#include "law/instantiate.hpp"

namespace rankine::dg {

std::shared_ptr<const Physics> euler_2d(double gamma, double gas_constant) {
  using Law = kernels::Euler<2>;
  return std::make_shared<Physics>(kernels::instantiate(Law{{gamma}}),
                                   Nature{Gas{Law::layout, gamma, false, gas_constant}});
}

}  // namespace rankine::dg
