#include "dg/air.hpp"

#include <gtest/gtest.h>

#include "dg/air_table.hpp"
#include "physics/euler.hpp"
#include "support/fixtures.hpp"

namespace rankine::dg {
namespace {

using test::row;

// The values are from NASA's CEA and from Cantera, which agree to 2e-5.
TEST(Air, HasTheStatesOfIndependentCodes) {
  const kernels::EquilibriumAir table = tabulated_air({});
  for (const auto& [temperature, pressure, density, enthalpy] :
       {std::array{3000.0, 1e5, 0.1130301, 3.799715e6},
        {4000, 1e5, 0.07534653, 7.433631e6},
        {6000, 1e5, 0.043939, 1.479204e7},
        {8000, 1e5, 0.02301072, 3.771579e7},
        {6000, 1e3, 3.135274e-4, 3.278073e7}}) {
    const air::State state = air::at_pressure(pressure, temperature);
    EXPECT_NEAR(state.density / density, 1, 3e-5) << temperature;
    EXPECT_NEAR((state.enthalpy() - air::standard_enthalpy()) / enthalpy, 1, 3e-5) << temperature;
    const double energy = density * (enthalpy + air::standard_enthalpy()) - pressure;
    EXPECT_NEAR(table.pressure(density, energy) / pressure, 1, 5e-5) << temperature;
  }
}

TEST(Air, HasTheNormalShocksOfIndependentCodes) {
  const auto expect = [](const air::State& ahead, double speed, const Row& wanted) {
    const auto [behind, slower] = air::cross_shock(ahead, speed);
    const air::State still = air::bring_to_rest(behind, slower);
    const Row found = row({behind.density / ahead.density, behind.temperature, behind.pressure,
                           still.temperature, still.pressure});
    EXPECT_LT((found.cwiseQuotient(wanted).array() - 1).abs().maxCoeff(), 3e-5) << found;
  };
  expect(air::at(0.001, 200), 5000, row({11.763401, 5316.685, 22932.4, 5340.196, 24016.83}));
  expect(air::at_pressure(2e4, 296), 4680, row({9.787313, 5936.601, 4630456, 5990.566, 4898947}));
}

TEST(Air, IsTabulatedOverTheWholeRangeOfItsFits) {
  const kernels::EquilibriumAir table = tabulated_air({});
  std::mt19937 random(5);
  for (int trial = 0; trial < 2000; ++trial) {
    const Row draw = (test::random_matrix(1, 2, random).array() + 1) / 2;
    const air::State state =
        air::at(air::thinnest * std::pow(air::densest / air::thinnest, draw[0]),
                air::coldest * std::pow(air::hottest / air::coldest, draw[1]));
    const double energy = state.density * state.energy;
    SCOPED_TRACE(testing::Message() << state.density << " kg/m³, " << state.temperature << " K");
    // In thinner air, dissociation ends within a few steps of the table.
    ASSERT_NEAR(table.pressure(state.density, energy) / state.pressure, 1,
                state.density > 1e-3 ? 1e-4 : 5e-3);
    ASSERT_NEAR(table.energy(state.density, table.pressure(state.density, energy)) / energy, 1,
                1e-12);
    ASSERT_GT(table.exponent(state.density, energy), 1);
  }
}

TEST(Air, HasNoKinkAtTheJointsOfItsFits) {
  const kernels::EquilibriumAir table = tabulated_air({});
  for (const double joint : {1000.0, 6000.0}) {
    const double energy = air::at(1, joint).energy;
    const auto exponent = [&](double step) { return table.exponent(1.0, energy * (1 + step)); };
    const double before = exponent(0) - exponent(-1e-6), after = exponent(1e-6) - exponent(0);
    EXPECT_NEAR(after / before, 1, 1e-3) << joint;
  }
}

TEST(Air, StandsExactlyInAShockAndInAContact) {
  const kernels::Euler<2, false, kernels::EquilibriumAir> law{tabulated_air({0.001, 25e6})};
  const Row normal = row({1, 0});
  const auto flux = [&](const Row& w) {
    Row u(4), f(4);
    law.from_primitive(w.data(), u.data());
    law.flux(u.data(), normal.data(), f.data());
    return std::pair(u, f);
  };
  const auto expect_exact = [&](const Row& left, const Row& right) {
    Row f(4);
    kernels::upwind_flux(law, flux(left).first.data(), flux(right).first.data(), normal.data(),
                         f.data());
    EXPECT_LT((f - flux(left).second).norm(), 1e-11);
  };
  for (const double speed : {0.3, 1.0, 1.8}) {
    const Row ahead = row({1, speed, 0.2, 0.0023});
    Row behind;
    double low = 2, high = 30;
    for (int k = 0; k < 60; ++k) {
      const double ratio = (low + high) / 2;
      behind = row({ratio, speed / ratio, 0.2, ahead[3] + speed * speed * (1 - 1 / ratio)});
      (flux(behind).second[3] > flux(ahead).second[3] ? low : high) = ratio;
    }
    expect_exact(ahead, behind);
  }
  expect_exact(row({1, 0, 1.5, 0.05}), row({20, 0, 0.9, 0.05}));
}

}  // namespace
}  // namespace rankine::dg
