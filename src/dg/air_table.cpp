#include "dg/air_table.hpp"

#include "arrays.hpp"
#include "dg/air.hpp"

namespace rankine::dg {
namespace {

using kernels::EquilibriumAir;

/// From values at the knots to the coefficients of a B-spline of fourth order, along each row.
Matrix to_coefficients(const Matrix& values) {
  const Eigen::Index inner = values.cols() - 2;
  return (8 * values.middleCols(1, inner) - values.leftCols(inner) - values.rightCols(inner)) / 6;
}

const Matrix& table() {
  static const Matrix coefficients = [] {
    constexpr EquilibriumAir::Axis a = EquilibriumAir::densities(), b = EquilibriumAir::energies();
    Matrix z(a.size + 2, b.size + 2);
    for (int i = 0; i < z.rows(); ++i) {
      const double density = std::exp(a.first + (i - 1) * a.step);
      double temperature = 80, growth = 1;
      for (int j = 0; j < z.cols(); ++j) {
        const double energy = std::exp(b.first + (j - 1) * b.step);
        const air::State state = air::with_energy(density, energy, temperature * growth);
        growth = state.temperature / temperature;
        temperature = state.temperature;
        z(i, j) = state.pressure / (density * energy);
      }
    }
    return Matrix(to_coefficients(to_coefficients(z).transpose()).transpose());
  }();
  return coefficients;
}

}  // namespace

EquilibriumAir tabulated_air_on_host(AirUnits units) {
  return {table().data(), nullptr, units.density, units.energy};
}

EquilibriumAir tabulated_air(AirUnits units) {
  static auto& copy = *new kernels::Vector();
  if (copy.size() == 0) {
    copy = kernels::upload<double*>("rankine::table::air", table().data(), table().size());
    Kokkos::push_finalize_hook([] { copy = {}; });
  }
  EquilibriumAir gas = tabulated_air_on_host(units);
  gas.on_device = copy.data();
  return gas;
}

}  // namespace rankine::dg
