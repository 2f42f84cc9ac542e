// The cases of tests/data/cases, whose first lines give their right answers, and the checks.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "formats/report.hpp"
#include "formats/summary.hpp"
#include "support/cases.hpp"
#include "tracking/checks.hpp"

namespace rankine::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::Field;
using testing::HasSubstr;

constexpr double pitot_at_mach_3 = 12.06096470;

/// Returns the message.
std::string expect_mistake(const Solved& run, const std::string& kind) {
  EXPECT_FALSE(run.result.converged);
  EXPECT_EQ(run.result.iterations, 0);
  EXPECT_EQ(run.result.fault.value_or(waves::Finding()).kind, kind);
  return run.result.failure;
}

TEST(Mistake, AnInflowConditionOnAnExit) {
  EXPECT_THAT(expect_mistake(solve(hard("all_inflow")), "inflow_on_exit"),
              AllOf(HasSubstr("(1100, "), HasSubstr("'exit'"), HasSubstr("supersonic_outflow")));
}

TEST(Mistake, ADomainTooSmallForTheBowShock) {
  EXPECT_THAT(expect_mistake(solve(hard("tight")), "shock_at_inflow"),
              AllOf(HasSubstr("(-1.5, "), HasSubstr("'outer'"), HasSubstr("upstream")));
}

TEST(Mistake, TooMuchBackPressure) {
  expect_mistake(solve(hard("outlet_low_p"), {"boundary.exit.pressure=6"}), "back_pressure");
  expect_mistake(solve(hard("nozzle_layer"), {"boundary.exit.pressure=5.2e5"}), "back_pressure");
}

TEST(Mistake, ASupersonicOutflowInASubsonicStream) {
  expect_mistake(solve(input("cylinder.toml"), {"freestream.mach=0.3"}), "subsonic_outflow");
}

TEST(Precursor, WaitsForAStemThatFormsLate) {
  const Solved run = solve(hard("late_stem"));
  ASSERT_CONVERGED(run);
  const auto summary = nlohmann::json::parse(formats::summary_json(run.setup, run));
  EXPECT_NEAR(summary["probes"][1]["total_pressure"].get<double>() / 287.1 / 32.6535, 1, 0.02);
}

TEST(Validation, DampedShearLayersSpareTheGasAtANose) {
  const Solved run = solve(hard("hot_capsule"));
  ASSERT_CONVERGED(run);
  EXPECT_TRUE(run.result.mixes);
  EXPECT_NEAR(run.measures.probes[0][3] / 287.1 / 153.175, 1, 5e-3);
}

TEST(Outlet, DoesNotActOnASupersonicExit) {
  const Solved run = solve(hard("outlet_low_p"));
  ASSERT_CONVERGED(run);
  for (const Row& probe : run.measures.probes) EXPECT_NEAR(probe[3], 1.823821, 1e-6);
}

TEST(FarField, LetsAShockLeaveThroughItsSide) {
  // At Mach 1.6 the shock leaves through the roof, and any reflection would reach the exit.
  const Solved run = solve(hard("outlet_low_p"), {"boundary.roof=farfield", "freestream.mach=1.6"});
  ASSERT_CONVERGED(run);
  EXPECT_GT(run.at(1.49, 0.99)[3], 1.5);
  EXPECT_NEAR(run.at(1.49, 0.99)[3], run.at(1, 0.15)[3], 1e-7);
}

TEST(Nozzle, DrawnForViscousFlowStartsAndChokes) {
  const Solved run = solve(hard("nozzle_layer"));
  ASSERT_CONVERGED(run);
  EXPECT_LT(run.result.mesh.size(), 1000);
  double mean = 0;
  for (int k = 0; k < 10; ++k) mean += run.setup.mach(run.at(3, 0.05 + 0.1 * k)) / 10;
  EXPECT_NEAR(mean, 2.197, 0.03);
}

TEST(SharpEdges, AThickDiamondInAFarCircle) {
  const Solved run = solve(hard("diamond_far"));
  ASSERT_CONVERGED(run);
  const Row miss = run.measures.loads.at("body").force - Eigen::RowVector2d(0.608469, 0);
  EXPECT_LT(miss.norm(), 5e-4);
  EXPECT_TRUE((miss.array().abs() < run.measures.load_errors.at("body").force.array()).all());
}

TEST(SharpEdges, AForwardStep) {
  const Solved run = solve(hard("forward_step"));
  ASSERT_CONVERGED(run);
  EXPECT_NEAR(run.at(0.6, 0)[3] / pitot_at_mach_3, 1, 2e-3);
}

TEST(Wake, LeavesTheConeAheadOfABluntBase) {
  const Solved run = solve(hard("bullet_base"));
  ASSERT_CONVERGED(run);
  EXPECT_NEAR(run.at(1.05, 0.28)[3] / 1.562047, 1, 5e-4);  // Taylor and Maccoll.
  EXPECT_THAT(run.result.warnings, Contains(Field(&waves::Finding::kind, "wake")));
  EXPECT_THAT(formats::summary_json(run.setup, run), HasSubstr("\"kind\": \"wake\""));
  EXPECT_THAT(formats::report_html(run.setup, run), HasSubstr("Warning: a wake"));
}

TEST(Wake, BehindAHypersonicShoulderKeepsItsGasAndLeavesTheShocksTracked) {
  const Solved run = solve(hard("wedge_base"));
  ASSERT_CONVERGED(run);
  EXPECT_FALSE(run.result.captured);
  EXPECT_NEAR(run.at(0.6, -0.12)[3] / 9.417989, 1, 1e-3);
  EXPECT_NEAR(run.at(0.6, 0.12)[3] / 2.338242, 1, 1e-3);
  EXPECT_THAT(run.at(1, 0)[3], AllOf(testing::Gt(1e-3), testing::Lt(1.5)));
  EXPECT_THAT(run.result.warnings, Contains(Field(&waves::Finding::kind, "wake")));
}

TEST(Wake, LeavesTheFrontOfAWholeCylinder) {
  const Solved run = solve(hard("full_cylinder"));
  ASSERT_CONVERGED(run);
  EXPECT_NEAR(run.measures.stand_off.value_or(0) / 0.349059, 1, 2e-3);
  EXPECT_NEAR(run.at(-0.5, 0)[3] / pitot_at_mach_3, 1, 2e-3);
  EXPECT_THAT(run.result.warnings, Contains(Field(&waves::Finding::kind, "wake")));
}

TEST(Wake, LeavesAForebodyAndABarThatCoversTheBase) {
  const Solved run = solve(hard("rocket"));
  ASSERT_CONVERGED(run);
  const auto summary = nlohmann::json::parse(formats::summary_json(run.setup, run));
  const auto drag = [](const nlohmann::json& part) { return part.at("drag").get<double>(); };
  EXPECT_NEAR(drag(summary.at("forebody")), 0.089, 1e-3);
  EXPECT_NEAR(summary.at("forebody").at("base_area").get<double>(), M_PI / 4, 1e-6);
  double sum = 0;
  for (const auto& wall : summary.at("wall_coefficients")) sum += drag(wall);
  EXPECT_NEAR(sum, drag(summary.at("coefficients")), 1e-12);
  const nlohmann::json& bars = summary.at("uncertainty");
  EXPECT_GE(drag(bars.at("coefficients")), drag(summary.at("wall_coefficients").at("base")));
  EXPECT_LT(drag(bars.at("forebody")), 5e-3);
}

TEST(Wake, BehindASubsonicBaseDrawsTheWarning) {
  const Solved run = solve(hard("rocket"), {"freestream.mach=0.8"});
  ASSERT_CONVERGED(run);
  EXPECT_THAT(run.result.warnings, Contains(Field(&waves::Finding::kind, "wake")));
}

TEST(Inlet, StaysStartedUnderItsCriticalBackPressure) {
  const Solved run = solve(hard("inlet"));
  ASSERT_CONVERGED(run);
  EXPECT_NEAR(std::abs(run.measures.flows.at("engine").mass_flow), 3.171, 3e-3);
}

// No steady flow holds this pressure, so there are no waves to track.
TEST(Inlet, IsGivenUpWithNoTrackingOnceItHasUnstarted) {
  const Solved run = solve(hard("inlet"), {"boundary.engine.pressure=30"});
  EXPECT_FALSE(run.result.converged);
  EXPECT_EQ(run.result.iterations, 0);
}

TEST(Airfoil, HasOneLiftInAFarFieldOf20Or500Chords) {
  const Solved near = solve(hard("naca_lift"));
  ASSERT_CONVERGED(near);
  EXPECT_NEAR(near.lift("airfoil") / 0.333, 1, 0.01);
  const Scratch folder;
  std::string geometry = formats::read_file(input("../tests/data/cases/naca_lift.geo"), "geometry");
  geometry.replace(geometry.find("R = 20"), 6, "R = 500");
  const Solved far =
      solve(hard("naca_lift"), {"mesh.file='" + folder.write("far.geo", geometry).string() + "'"});
  ASSERT_CONVERGED(far);
  EXPECT_NEAR(far.lift("airfoil") / near.lift("airfoil"), 1, 0.01);
  const Solved plain = solve(hard("naca_lift"), {"freestream.vortex=false"});
  EXPECT_LT(plain.lift("airfoil") / near.lift("airfoil"), 0.98);
}

TEST(Airfoil, InSubsonicFlowHasNoShockAndNoStandOff) {
  const Solved run = solve(hard("naca_false_shock"));
  ASSERT_CONVERGED(run);
  EXPECT_TRUE(run.shock.empty());
  EXPECT_FALSE(run.measures.stand_off.has_value());
}

TEST(Airfoil, HasItsTransonicLiftAndDragAt20Chords) {
  const Solved run = solve(hard("naca_m08"));
  ASSERT_CONVERGED(run);
  // At degree 2 both scatter by 1% from mesh to mesh, about the top of the published ranges.
  EXPECT_NEAR(run.lift("airfoil") / 0.352, 1, 0.025);
  EXPECT_NEAR(run.drag("airfoil") / 0.02255, 1, 0.025);
}

TEST(Airfoil, HasThePitotPressureAtMach1point2) {
  const Solved run = solve(hard("naca_m12"));
  ASSERT_CONVERGED(run);
  EXPECT_LT(run.error("stagnation_pressure"), 2e-3);
}

TEST(Airfoil, StartsFromAnyNumberOfElements) {
  for (const char* start : {"tracking.start=waves", "tracking.start=first_order"}) {
    for (const int elements : {20, 60, 150, 400}) {
      const Solved run = solve(hard("naca_m12"), {start, "solver.max_iterations=1",
                                                  "mesh.elements=" + std::to_string(elements)});
      EXPECT_THAT(run.result.failure, HasSubstr("max_iterations")) << start << ", " << elements;
    }
  }
}

TEST(Checks, WarnOfDegree0) {
  const Solved run = solve(input("wedge.toml"), {"discretization.degree=0"});
  ASSERT_CONVERGED(run);
  EXPECT_THAT(run.result.warnings, Contains(Field(&waves::Finding::kind, "degree")));
}

TEST(Checks, PassARightAnswerAndCatchSpoiltOnes) {
  const Solved run = solve(input("cylinder.toml"), {"discretization.degree=2"});
  ASSERT_CONVERGED(run);
  EXPECT_TRUE(run.result.warnings.empty());
  const dg::Physics& physics = *run.setup.model.physics;
  // Scales the density and the pressure behind the bow shock.
  const auto spoil = [&](double density, double pressure) {
    tracking::Progress spoilt = run.result;
    for (mesh::Cell& cell : spoilt.mesh.cells) {
      if (std::abs(cell.field(0, 0) - 1) < 0.01) continue;
      for (auto state : cell.field.rowwise()) {
        state = physics.from_primitive(
            physics.to_primitive(state).cwiseProduct(Eigen::RowVector4d(density, 1, 1, pressure)));
      }
    }
    return tracking::check(run.setup.model, spoilt,
                           tracking::assess(run.setup.model, run.result.mesh));
  };
  EXPECT_FALSE(spoil(1, 1).fault.has_value());
  EXPECT_EQ(spoil(0.96, 0.96).fault.value_or(waves::Finding()).kind, "stagnation_pressure");
  EXPECT_THAT(spoil(1.2, 1).warnings, Contains(Field(&waves::Finding::kind, "entropy")));
}

}  // namespace
}  // namespace rankine::test
