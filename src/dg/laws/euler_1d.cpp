#include "dg/laws.hpp"
#include "law/instantiate.hpp"
#include "physics/euler.hpp"

namespace rankine::dg {

std::shared_ptr<const Physics> euler_1d(double gamma) {
  return std::make_shared<Physics>(kernels::instantiate(kernels::Euler<1>{gamma}), Gas{gamma});
}

std::shared_ptr<const Physics> space_time_euler(double gamma) {
  return std::make_shared<Physics>(kernels::instantiate(kernels::Euler<1, true>{gamma}),
                                   Gas{gamma, true});
}

}  // namespace rankine::dg
