#include "dg/laws.hpp"
#include "law/instantiate.hpp"
#include "physics/euler.hpp"

namespace rankine::dg {

std::shared_ptr<const Physics> euler_3d(double gamma, double gas_constant) {
  return std::make_shared<Physics>(kernels::instantiate(kernels::Euler<3>{{gamma}}),
                                   Nature{Gas{gamma, false, gas_constant}});
}

}  // namespace rankine::dg
