#include "dg/gas.hpp"

namespace rankine::dg {

Formula Gas::density_of(const Formula& pressure, const Formula& temperature) const {
  return pressure / (temperature * constant(gas_constant));
}

Formula Gas::pressure_of(const Formula& density, const Formula& temperature) const {
  return density * temperature * constant(gas_constant);
}

// It is −(ρv·∇A / A) (1, v, H).
std::vector<Formula> Gas::area_source(const Formula& area, int dimension) const {
  const int space = unsteady ? dimension - 1 : dimension;
  const Formula density = variable(dimension), energy = variable(dimension + space + 1);
  Formula loss = constant(0), momentum_squared = constant(0);
  for (int k = 0; k < space; ++k) {
    const Formula momentum = variable(dimension + 1 + k);
    loss = loss + derivative(area, k) * momentum;
    momentum_squared = momentum_squared + momentum * momentum;
  }
  loss = loss / area * constant(-1);
  std::vector<Formula> source = {loss};
  for (int k = 0; k < space; ++k) source.push_back(loss * variable(dimension + 1 + k) / density);
  source.push_back(
      loss / density *
      (energy * constant(gamma) - momentum_squared / density * constant((gamma - 1) / 2)));
  return source;
}

}  // namespace rankine::dg
