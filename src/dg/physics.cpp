#include "dg/physics.hpp"

#include "law/interface.hpp"
#include "physics/formula.hpp"

namespace rankine::dg {

std::shared_ptr<const Physics> Physics::with_caution(double caution) const {
  return std::make_shared<Physics>(law_->with_caution(caution));
}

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

Row evaluate(const std::vector<kernels::Formula>& formulas, const Row& point) {
  Row values(formulas.size());
  for (int k = 0; k < values.size(); ++k) {
    const kernels::Formula& code = formulas[k];
    values[k] = kernels::evaluate_formula(code.data(), code.data() + code.size(), point.data());
  }
  return values;
}

}  // namespace rankine::dg
