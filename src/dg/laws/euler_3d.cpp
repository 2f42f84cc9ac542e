#include "dg/laws.hpp"
#include "law/instantiate.hpp"
#include "physics/euler.hpp"

namespace rankine::dg {

std::shared_ptr<const Physics> euler_3d(double gamma) {
  return std::make_shared<Physics>(kernels::instantiate(kernels::Euler<3>{gamma}), Gas{gamma});
}

}  // namespace rankine::dg
