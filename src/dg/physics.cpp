#include "dg/physics.hpp"

#include "law/interface.hpp"

namespace rankine::dg {

std::shared_ptr<const Physics> Physics::with_added_dissipation(double added_dissipation) const {
  return std::make_shared<Physics>(law_->with_added_dissipation(added_dissipation), nature_);
}

int Physics::dimension() const { return law_->dimension(); }
int Physics::components() const { return law_->components(); }
bool Physics::admissible(const Row& state) const { return law_->admissible(state.data()); }
bool Physics::physical(const Row& state) const { return law_->physical(state.data()); }
double Physics::wave_speed(const Row& state) const { return law_->wave_speed(state.data()); }

Row Physics::to_primitive(const Row& state) const {
  Row primitive(state.size());
  law_->to_primitive(state.data(), primitive.data());
  return primitive;
}

Row Physics::from_primitive(const Row& primitive) const {
  Row state(primitive.size());
  law_->from_primitive(primitive.data(), state.data());
  return state;
}

Row Physics::flux(const Row& state, const Row& normal) const {
  Row flux(state.size());
  law_->flux(state.data(), normal.data(), flux.data());
  return flux;
}

Row Physics::boundary_flux(kernels::BoundaryKind kind, const Row& state, Row data,
                           const Row& normal) const {
  if (data.size() == 0) data.setZero(state.size());
  Row flux(state.size());
  Matrix jacobian(state.size(), state.size());
  law_->boundary_flux(kind, state.data(), data.data(), normal.data(), flux.data(), jacobian.data());
  return flux;
}

}  // namespace rankine::dg
