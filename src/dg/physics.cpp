#include "dg/physics.hpp"

#include "physics/formula.hpp"

namespace rankine::dg {

Row evaluate(const std::vector<kernels::Formula>& formulas, const Row& point) {
  Row values(formulas.size());
  for (int k = 0; k < values.size(); ++k) {
    const kernels::Formula& code = formulas[k];
    values[k] = kernels::evaluate_formula(code.data(), code.data() + code.size(), point.data());
  }
  return values;
}

}  // namespace rankine::dg
