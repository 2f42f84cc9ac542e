// Flows that the rounds solve, with no solver setting, and the parts of a round.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "adapt/remesh.hpp"
#include "adapt/transfer.hpp"
#include "formats/checkpoint.hpp"
#include "formats/summary.hpp"
#include "support/cases.hpp"
#include "support/fixtures.hpp"
#include "tracking/checks.hpp"
#include "tracking/thresholds.hpp"

namespace rankine::test {
namespace {

using testing::Contains;
using testing::Field;
using testing::Not;

Solved solve_airfoil(const std::string& stream) {
  return solve(input("airfoil.toml"), {"freestream=" + stream});
}

TEST(Transfer, KeepsAPolynomialOfItsDegree) {
  std::mt19937 random(8);
  const auto field = [](const Row& x) { return row({1 + x[0] * x[1], x[0] - x[1] * x[1]}); };
  mesh::Mesh from = unit_square(5, 1), to = unit_square(3, 1);
  shake(from, 0.04, random);
  shake(to, 0.06, random);
  interpolate(from, 2, field);
  mesh::Mesh wanted = to;
  interpolate(wanted, 2, field);
  to.degree = 2;
  adapt::transfer(from, to);
  for (int e = 0; e < to.size(); ++e)
    EXPECT_LT((to.cells[e].field - wanted.cells[e].field).norm(), 1e-9);
}

TEST(Resizing, PassesOverACellWithNoPhysicalState) {
  const post::Setup setup = load(hard("laminar_cone"));
  mesh::Mesh solved = setup.mesh;
  solved.cells[3].field *= -1;
  const Eigen::ArrayXd same = Eigen::ArrayXd::Ones(solved.size());
  EXPECT_LT(adapt::resize(setup.model, setup.mesh, solved, same).size(), 4 * solved.size());
}

TEST(Resizing, MakesCellsWhereItIsToldTo) {
  const post::Setup setup = load(hard("laminar_cone"));
  const mesh::Mesh& given = setup.mesh;
  const auto is_left = [](const mesh::Cell& cell) { return cell.nodes.col(0).mean() < 0; };
  const auto count = [&](double on_left) {
    Eigen::ArrayXd factors(given.size());
    for (int e = 0; e < given.size(); ++e) factors[e] = is_left(given.cells[e]) ? on_left : 0.5;
    const mesh::Mesh mesh = adapt::resize(setup.model, given, given, factors);
    const auto left =
        static_cast<double>(std::count_if(mesh.cells.begin(), mesh.cells.end(), is_left));
    return row({left, mesh.size() - left});
  };
  const Row growth = count(0.25).cwiseQuotient(count(0.5));
  EXPECT_GT(growth[0], 2);
  EXPECT_LT(growth[1], 1.5);
}

TEST(Laminar, ARunThatIsPressedForTimeEndsOnItsFirstGoodRound) {
  const post::Setup setup = load(hard("laminar_cone"));
  tracking::Observer observer;
  observer.pressed = [] { return true; };
  const driver::Result result = driver::solve(
      setup.model, driver::begin(setup.mesh, setup.settings), setup.settings, observer);
  EXPECT_TRUE(result.converged) << result.failure;
  EXPECT_EQ(result.mesh.degree, 2);
}

TEST(Laminar, ASharpConeHasTheHeatingOfItsSimilarLayer) {
  const double slope = 0.15921392173552656 / 0.7;
  const Solved run =
      solve(hard("laminar_cone"),
            {fmt::format("output.probes=[[0.7,{}],[0.175,{}]]", 0.7 * slope, 0.175 * slope)});
  ASSERT_CONVERGED(run);
  EXPECT_NEAR(run.measures.wall_probes.at(0).stanton / 1.63e-3, 1, 0.03);
  EXPECT_NEAR(run.measures.wall_probes.at(1).stanton / (2 * 1.63e-3), 1, 0.03);
}

// Left free, the thin layer would separate from the outflow by itself.
TEST(Laminar, ALayerStaysAttachedAtASlantedOutflow) {
  const double slope = 0.15921392173552656 / 0.7;
  const Solved run =
      solve(hard("laminar_cone"), {"freestream.reynolds=1e7", "discretization.degree=2",
                                   fmt::format("output.probes=[[0.98,{}]]", 0.98 * slope)});
  ASSERT_CONVERGED(run);
  const double wanted = 1.63e-3 * std::sqrt(471940.7 * 0.7 / (1e7 * 0.98));
  EXPECT_NEAR(run.measures.wall_probes.at(0).stanton / wanted, 1, 0.04);
}

// The right values are a Chebyshev solution's, behind a fitted shock.
TEST(Laminar, ACapturedBowShockLeavesTheHeatingWithinItsBar) {
  const post::Setup setup = load(input("heating.toml"));
  jobs::Job job;
  job.earlier = driver::begin(setup.mesh, setup.settings);
  job.earlier->captured = true;
  const Solved run = solve(input("heating.toml"), {}, job);
  ASSERT_CONVERGED(run);
  EXPECT_TRUE(run.shock.empty());
  for (const auto& [k, wanted] : {std::pair(0, 7.4208e-3), {1, 5.9406e-3}, {2, 4.4830e-3}}) {
    const double miss = std::abs(run.measures.wall_probes.at(k).stanton - wanted);
    EXPECT_LT(miss, 0.025 * wanted) << k;
    EXPECT_LT(miss, run.measures.wall_probe_errors.at(k).stanton) << k;
  }
  const kernels::ShockBand& band = run.result.round.band;
  const kernels::ShockBand stored =
      formats::decode_checkpoint(formats::encode_checkpoint(setup, run.result, {}), setup)
          .progress.round.band;
  EXPECT_EQ(stored.viscosity, band.viscosity);
  EXPECT_EQ(stored.reach, band.reach);

  // A cone of still gas would lower the pressure in this way.
  tracking::Progress spoilt = run.result;
  for (mesh::Cell& cell : spoilt.mesh.cells) {
    if (cell.field(0, 0) > 3) cell.field *= 0.95;
  }
  dg::Model model = setup.model;
  model.capturing = tracking::thresholds::rounds::capturing;
  const tracking::Verdict verdict =
      tracking::check(model, spoilt, tracking::assess(model, spoilt.mesh));
  EXPECT_EQ(verdict.fault.value_or(waves::Finding()).kind, "stagnation_pressure");
}

TEST(Laminar, ACylinderAtReynolds40NeedsNoInviscidFlow) {
  const Solved run = solve(hard("laminar_cylinder"));
  ASSERT_CONVERGED(run);
  EXPECT_NEAR(run.drag("cylinder"), 1.56, 0.01);
  EXPECT_NEAR(run.lift("cylinder"), 0, 2e-3);
  EXPECT_THAT(run.result.warnings, testing::IsEmpty());
}

TEST(Laminar, AnInterruptedRoundIsTakenUpExactly) {
  const std::vector<std::string> settings = {"discretization.degree=2"};
  const Solved whole = solve(hard("laminar_cylinder"), settings);
  const Scratch folder;
  jobs::Job job;
  job.output = folder.path();
  int steps = 0;
  job.observer.stop = [&] { return steps > 1; };
  job.observer.notice = [&](const std::string& text) { steps += text.find("round ") == 0 ? 1 : 0; };
  EXPECT_FALSE(solve(hard("laminar_cylinder"), settings, job).result.converged);
  job.observer = {};
  job.restart = folder.path();
  const Solved rest = solve(hard("laminar_cylinder"), settings, job);
  ASSERT_CONVERGED(rest);
  EXPECT_EQ(rest.drag("cylinder"), whole.drag("cylinder"));
}

TEST(Plume, IsNoWakeAndHasAMachDisk) {
  const Solved run = solve(input("plume.toml"));
  ASSERT_CONVERGED(run);
  EXPECT_NEAR(run.measures.probes.at(0)[3] / 5.819285, 1, 2e-3);
  EXPECT_THAT(run.result.warnings, Not(Contains(Field(&waves::Finding::kind, "wake"))));
  // Ashkenas and Sherman put the disk of a sonic jet at 0.67 √(p₀ / p) diameters, which is 2.6.
  EXPECT_GT(run.setup.mach(run.at(2.3, 0.02)), 4);
  EXPECT_LT(run.setup.mach(run.at(2.9, 0.02)), 1);
}

// The gas behind its disk stops and turns back, and has no steady inviscid state.
TEST(Plume, IsStillTrackedWhereItsShearLayersRollUp) {
  const Solved run = solve(hard("slow_plume"));
  ASSERT_CONVERGED(run);
  EXPECT_FALSE(run.result.captured);
  EXPECT_NEAR(run.measures.probes.at(0)[3] / 4.696774, 1, 5e-3);
  EXPECT_THAT(run.result.warnings, Contains(Field(&waves::Finding::kind, "shear_layer")));
  // Ashkenas and Sherman's rule puts the disk at 2.5.
  EXPECT_GT(run.setup.mach(run.at(2.2, 0.02)), 4);
  EXPECT_LT(run.setup.mach(run.at(2.8, 0.02)), 1);
}

// At these speeds the windward side has all of the force, and Newton's rule of sines nears it.
TEST(Airfoil, HasANearVacuumOnItsLeeSide) {
  const Solved run = solve_airfoil("{mach=12,angle=45}");
  ASSERT_CONVERGED(run);
  const auto summary = nlohmann::json::parse(formats::summary_json(run.setup, run))["coefficients"];
  const double normal = std::hypot(summary["lift"].get<double>(), summary["drag"].get<double>());
  EXPECT_NEAR(normal / (2.4 * 0.5), 1, 0.15);
}

TEST(Airfoil, HasThePitotPressureAtMach50) {
  const Solved run = solve_airfoil("{mach=50}");
  ASSERT_CONVERGED(run);
  EXPECT_LT(run.error("stagnation_pressure"), 0.02);
}

// Holden's measurements, which scatter by 10%.
TEST(Validation, AFlareSeparatesAsInTheWindTunnel) {
  const Solved run = solve(input("flare.toml"));
  ASSERT_CONVERGED(run);
  const auto& wall = run.measures.wall_probes;
  EXPECT_GT(wall.at(1).skin_friction, 0);
  EXPECT_LT(wall.at(2).skin_friction, 0);
  for (const auto& [k, heat] : {std::pair(0, 27e3), {3, 6e3}, {4, 240e3}, {5, 82e3}})
    EXPECT_NEAR(wall.at(k).heat_flux / heat, 1, 0.2) << k;
  for (const auto& [k, pressure] : {std::pair(3, 240.0), {4, 2600.0}, {5, 1230.0}})
    EXPECT_NEAR(run.measures.probes.at(k)[3] / pressure, 1, 0.2) << k;
}

TEST(Validation, ACornerAtMach3Separates) {
  const Solved run = solve(hard("laminar_corner"));
  ASSERT_CONVERGED(run);
  EXPECT_LT(run.measures.wall_probes.at(0).skin_friction, 0);
  EXPECT_NEAR(run.measures.probes.at(1)[3] / 2822, 1, 0.02);
}

// The values are SU2's on its finest grid, as docs/validation.md gives them.
TEST(Validation, ASteepRampSeparatesNearItsLeadingEdge) {
  const Solved run = solve(hard("steep_ramp"));
  ASSERT_CONVERGED(run);
  const auto friction = [&](int k) { return run.measures.wall_probes.at(k).skin_friction; };
  EXPECT_NEAR(friction(0) / 0.00996, 1, 0.02);
  EXPECT_GT(friction(1), 0);
  EXPECT_LT(friction(2), 0);
  EXPECT_NEAR(run.measures.probes.at(3)[3] / 2015, 1, 0.02);
  EXPECT_NEAR(run.measures.probes.at(4)[3] / 3950, 1, 0.01);
}

TEST(Validation, ABluntFlareHasItsNoseHeatingAndItsBubble) {
  const Solved run = solve(hard("blunt_flare"));
  ASSERT_CONVERGED(run);
  EXPECT_NEAR(run.measures.wall_probes.at(0).stanton / 0.0229, 1, 0.1);
  EXPECT_LT(run.measures.wall_probes.at(1).skin_friction, 0);
}

// Lees's heat flux falls by only 0.3% over the first 4 degrees of a sphere.
TEST(Validation, ANoseBehindACapturedShockIsHeatedEvenlyAtDegree2) {
  const Solved run = solve(hard("blunt_flare"), {"discretization.degree=2",
                                                 "output.probes=[[-1, 0], [-0.99756, 0.06976]]"});
  ASSERT_CONVERGED(run);
  EXPECT_NEAR(run.measures.wall_probes.at(0).stanton / run.measures.wall_probes.at(1).stanton, 1,
              0.02);
}

// Case A2 of the GAMM workshop of 1985, whose entries have lifts of 0.41 to 0.52 and drags of 0.24
// to 0.29.
TEST(Validation, AViscousAirfoilSeparatesAtMach0point8) {
  const Solved run =
      solve(hard("naca_m08"), {"physics.equations=navier_stokes", "boundary.airfoil=no_slip_wall",
                               "freestream={mach=0.8,angle=10,temperature=288.15,reynolds=500}"});
  ASSERT_CONVERGED(run);
  EXPECT_NEAR(run.lift("airfoil"), 0.465, 0.055);
  EXPECT_NEAR(run.drag("airfoil"), 0.265, 0.025);
}

}  // namespace
}  // namespace rankine::test
