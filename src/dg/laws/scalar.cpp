#include "dg/laws.hpp"
#include "law/instantiate.hpp"
#include "physics/advection.hpp"
#include "physics/burgers.hpp"
#include "physics/no_flux.hpp"

namespace rankine::dg {

std::shared_ptr<const Physics> advection(const Row& velocity) {
  if (velocity.size() == 1)
    return std::make_shared<Physics>(
        kernels::instantiate(kernels::Advection<1>{{}, {velocity[0]}}));
  return std::make_shared<Physics>(
      kernels::instantiate(kernels::Advection<2>{{}, {velocity[0], velocity[1]}}));
}

std::shared_ptr<const Physics> space_time_burgers() {
  return std::make_shared<Physics>(kernels::instantiate(kernels::SpaceTimeBurgers{}));
}

std::shared_ptr<const Physics> burgers_1d() {
  return std::make_shared<Physics>(kernels::instantiate(kernels::Burgers{}));
}

std::shared_ptr<const Physics> no_flux(int dimension) {
  return std::make_shared<Physics>(dimension == 1 ? kernels::instantiate(kernels::NoFlux<1>{})
                                                  : kernels::instantiate(kernels::NoFlux<2>{}));
}

}  // namespace rankine::dg
