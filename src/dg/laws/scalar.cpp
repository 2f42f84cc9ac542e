#include "dg/laws.hpp"
#include "law/instantiate.hpp"
#include "physics/advection.hpp"
#include "physics/burgers.hpp"

namespace rankine::dg {

std::shared_ptr<const Physics> advection_2d(const Row& velocity) {
  return std::make_shared<Physics>(
      kernels::instantiate(kernels::Advection<2>{{}, {velocity[0], velocity[1]}}));
}

std::shared_ptr<const Physics> space_time_burgers() {
  return std::make_shared<Physics>(kernels::instantiate(kernels::SpaceTimeBurgers{}));
}

}  // namespace rankine::dg
