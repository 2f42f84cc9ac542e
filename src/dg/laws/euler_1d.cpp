#include "dg/laws.hpp"
#include "law/instantiate.hpp"
#include "physics/euler.hpp"

namespace rankine::dg {

std::shared_ptr<const Physics> euler_1d(double gamma, double gas_constant) {
  return std::make_shared<Physics>(kernels::instantiate(kernels::Euler<1>{{gamma}}),
                                   Nature{Gas{gamma, false, gas_constant}});
}

std::shared_ptr<const Physics> space_time_euler(double gamma, double gas_constant) {
  return std::make_shared<Physics>(kernels::instantiate(kernels::Euler<1, true>{{gamma}}),
                                   Nature{Gas{gamma, true, gas_constant}});
}

}  // namespace rankine::dg
