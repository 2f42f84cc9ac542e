#include "dg/physics.hpp"

#include "law/interface.hpp"

namespace rankine::dg {

std::shared_ptr<const Physics> Physics::with_caution(double caution) const {
  return std::make_shared<Physics>(law_->with_caution(caution), gas_);
}

int Physics::dimension() const { return law_->dimension(); }
int Physics::components() const { return law_->components(); }
bool Physics::admissible(const Row& state) const { return law_->admissible(state.data()); }
bool Physics::physical(const Row& state) const { return law_->physical(state.data()); }
double Physics::wave_speed(const Row& state) const { return law_->wave_speed(state.data()); }

bool Physics::has_flux() const { return wave_speed(from_primitive(Row::Ones(components()))) > 0; }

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

}  // namespace rankine::dg
