#include <gmock/gmock.h>

#include "support/cases.hpp"

namespace rankine::test {
namespace {

using testing::HasSubstr;

void expect_stagnation(const Solved& run, double pressure, double temperature) {
  const Row& state = run.measures.probes.at(0);
  EXPECT_NEAR(state[3] / pressure, 1, 2e-4);
  EXPECT_NEAR(run.setup.gas()->temperature(state) / temperature, 1, 2e-4);
  EXPECT_LT(run.error("stagnation_pressure"), 2e-4);
}

TEST(HotAir, HasSawadasStandOff) {
  const Solved run = solve(input("hot_air.toml"));
  ASSERT_CONVERGED(run);
  expect_stagnation(run, 4898947, 5990.566);
  EXPECT_NEAR(run.measures.stand_off.value(), 2.56e-3, 0.03 * 2.56e-3);
}

TEST(HotAir, HasTheStagnationStateInThinAir) {
  const Scratch folder;
  const Solved run = solve(folder.write("thin.toml", R"toml(
    physics = { gas = "equilibrium_air", axisymmetric = true }
    freestream = { speed = 5000, temperature = 200, density = 0.001 }
    boundary = { body = "slip_wall", axis = "symmetry", inflow = "farfield", outflow = "supersonic_outflow" }
    discretization.degree = 3
    output.probes = [[-1, 0]])toml"),
                           {mesh_file(input("heating.geo"))});
  ASSERT_CONVERGED(run);
  expect_stagnation(run, 24016.83, 5340.196);
}

TEST(HotAir, FailsWhereItLeavesItsFits) {
  const Solved run =
      solve(input("hot_air.toml"), {"freestream.speed=14000", "discretization.degree=2"});
  EXPECT_FALSE(run.result.converged);
  EXPECT_THAT(run.result.failure, HasSubstr("outside the range of its fits"));
}

TEST(HotAir, RefusesWhatIsNotBuilt) {
  for (const auto& [setting, cause] :
       {std::pair("freestream.temperature=100", "have the range 200 to 20000 K"),
        {"freestream.pressure=1e-6", "have the range"},
        {"physics.equations=navier_stokes", "built for euler alone"},
        {"physics.gamma=1.2", "'physics.gamma' does not apply"},
        {"boundary.inflow={type='total_inlet',total_pressure=1e5,total_temperature=3000}",
         "not built for equilibrium_air"},
        {"boundary.inflow={type='farfield',velocity=[4000,0],pressure=1e4,temperature='300+y'}",
         "must be a number"},
        {"boundary.inflow={type='farfield',velocity=[4000,0],pressure=1,density=1}",
         "the boundary 'inflow' is at"}})
    EXPECT_THAT(refusal(input("hot_air.toml"), {setting}), HasSubstr(cause)) << setting;
}

}  // namespace
}  // namespace rankine::test
