#include "dg/laws.hpp"
#include "law/instantiate.hpp"
#include "physics/advection.hpp"
#include "physics/burgers.hpp"
#include "physics/no_flux.hpp"

namespace rankine::dg {

namespace {

template <int D>
std::shared_ptr<const Physics> advection_in(const Row& velocity) {
  kernels::Advection<D> law;
  std::copy_n(velocity.data(), D, law.velocity);
  return std::make_shared<Physics>(kernels::instantiate(law));
}

}  // namespace

std::shared_ptr<const Physics> advection(const Row& velocity) {
  const std::array make = {advection_in<1>, advection_in<2>, advection_in<3>};
  return make[velocity.size() - 1](velocity);
}

std::shared_ptr<const Physics> space_time_burgers() {
  return std::make_shared<Physics>(kernels::instantiate(kernels::SpaceTimeBurgers{}));
}

std::shared_ptr<const Physics> burgers_1d() {
  return std::make_shared<Physics>(kernels::instantiate(kernels::Burgers{}));
}

std::shared_ptr<const Physics> no_flux(int dimension) {
  Nature nature;
  nature.has_flux = false;
  return std::make_shared<Physics>(dimension == 1 ? kernels::instantiate(kernels::NoFlux<1>{})
                                                  : kernels::instantiate(kernels::NoFlux<2>{}),
                                   nature);
}

}  // namespace rankine::dg
