#include "physics/euler.hpp"

#include "dg/laws.hpp"
#include "law/instantiate.hpp"

namespace rankine::dg {

std::shared_ptr<const Physics> euler_2d(double gamma) {
  return std::make_shared<Physics>(kernels::instantiate(kernels::Euler<2>{gamma}), Gas{gamma});
}

}  // namespace rankine::dg
