#include "dg/laws.hpp"
#include "dg/physics_of.hpp"
#include "physics/advection.hpp"
#include "physics/burgers.hpp"

namespace rankine::dg {

std::shared_ptr<const Physics> advection_2d(const Row& velocity) {
  return make_physics(kernels::Advection<2>{{}, {velocity[0], velocity[1]}});
}

std::shared_ptr<const Physics> space_time_burgers() {
  return make_physics(kernels::SpaceTimeBurgers{});
}

}  // namespace rankine::dg
