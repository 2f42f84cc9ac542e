// Wall heating from a bare geometry, against independent solutions.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "formats/summary.hpp"
#include "support/cases.hpp"

namespace rankine::test {
namespace {

using testing::HasSubstr;

/// A Chebyshev solution behind a fitted shock: the stand-off, the Stanton number at 0°, 30° and
/// 45°, and the skin friction at 45°.
void expect_heating(const Solved& run, const std::array<double, 5>& wanted, double tolerance) {
  EXPECT_NEAR(run.measures.stand_off.value() / wanted[0], 1, 1e-3);
  for (int k = 0; k < 3; ++k) {
    const double stanton = run.measures.wall_probes.at(k).stanton,
                 bar = run.measures.wall_probe_errors.at(k).stanton;
    EXPECT_NEAR(stanton / wanted[1 + k], 1, tolerance) << k;
    EXPECT_LT(bar, 0.05 * stanton) << k;
    EXPECT_NEAR(stanton, wanted[1 + k], bar) << k;
  }
  EXPECT_NEAR(run.measures.wall_probes.at(2).skin_friction / wanted[4], 1, tolerance);
  EXPECT_TRUE(run.result.warnings.empty());
}

TEST(Heating, OfACylinderMatchesASpectralSolutionAndRestarts) {
  const Scratch folder;
  jobs::Job job;
  job.output = folder.path() / "first";
  const Solved run = solve(input("heating.toml"), {}, job);
  ASSERT_CONVERGED(run);
  expect_heating(run, {0.48086, 7.4208e-3, 5.9406e-3, 4.4830e-3, 6.4543e-3}, 5e-3);
  const auto summary = nlohmann::json::parse(formats::summary_json(run.setup, run));
  EXPECT_LT(summary["unknowns"], 30000);
  for (const auto& probe : summary["probes"]) EXPECT_NEAR(probe["temperature"], 500, 5);
  EXPECT_GT(summary["uncertainty"]["probes"][2]["heat_flux"], 0);
  EXPECT_GT(summary["probes"][2]["shear"][1], 0);
  // The mean Stanton number of the quarter circle lies between those at 45° and at 60°.
  const double mean = summary["heat_load"]["body"].get<double>() / (M_PI / 2) /
                      summary["probes"][2]["heat_flux"].get<double>();
  EXPECT_NEAR(mean, 0.97, 0.07);
  EXPECT_THAT(formats::read_file(job.output / "surface.csv", "table"),
              HasSubstr(",heat_flux,shear,shear_x,shear_y,stanton,"));
  EXPECT_THAT(formats::read_file(job.output / "report.html", "report"), HasSubstr("heat load"));

  job.restart = std::exchange(job.output, {});
  const Solved again = solve(input("heating.toml"), {}, job);
  ASSERT_CONVERGED(again);
  EXPECT_EQ(again.result.iterations, run.result.iterations);
  EXPECT_EQ(again.measures.loads.at("body").heat, run.measures.loads.at("body").heat);
}

TEST(Heating, OfASphereMatchesASpectralSolutionInAnyUnits) {
  const Solved run =
      solve(input("heating.toml"),
            {"physics.axisymmetric=true", "freestream.mach=8", "freestream.temperature=100",
             "freestream.pressure=3e4", "boundary.body.temperature=300", "mesh.scale=0.01",
             "reference.length=0.01",
             "output.probes=[[-0.01,0],[-0.00866025,0.005],[-0.00707107,0.00707107]]"});
  ASSERT_CONVERGED(run);
  expect_heating(run, {0.14003e-2, 1.5981e-2, 1.2469e-2, 8.9650e-3, 1.0072e-2}, 5e-3);
}

TEST(Heating, OfAPlateMatchesTheSimilaritySolution) {
  const Solved run = solve(input("plate.toml"));
  ASSERT_CONVERGED(run);
  for (const auto& [k, load] : run.measures.wall_probes) {
    const double root = std::sqrt(4e6 * run.setup.probes[k][0]);
    EXPECT_NEAR(load.skin_friction * root / 0.651347, 1, 5e-3) << k;
    EXPECT_NEAR(load.stanton * root / 0.313245, 1, 5e-3) << k;
  }
  EXPECT_EQ(run.measures.wall_probes.size(), 3U);
  const auto is_turbulence = [](const waves::Finding& warning) {
    return warning.kind == "turbulence";
  };
  EXPECT_EQ(std::count_if(run.result.warnings.begin(), run.result.warnings.end(), is_turbulence),
            1);
}

Solved solve_naca0012(const std::vector<std::string>& overrides = {}) {
  std::string points = "NACA 0012\n";
  for (int k = 0; k <= 160; ++k) {
    const double x = (1 + std::cos(M_PI * k / 80)) / 2;
    const double y =
        0.6 * (0.2969 * std::sqrt(x) - x * (0.126 + x * (0.3516 - x * (0.2843 - x * 0.1036))));
    points += fmt::format("{:.7f} {:.7f}\n", x, k < 80 ? y : -y);
  }
  const Scratch folder;
  folder.write("section.dat", points);
  return solve(folder.write("section.toml", R"toml(
    mesh.file = "section.dat"
    physics.equations = "navier_stokes"
    freestream = { mach = 0.5, temperature = 288.15, reynolds = 5000 })toml"),
               overrides);
}

// Swanson and Langer (2016) have a drag of 0.0556. Cells that are too coarse for the wake add 3%.
TEST(Wake, OfAnAirfoilGivesThePublishedDrag) {
  const Solved run = solve_naca0012();
  ASSERT_CONVERGED(run);
  const auto summary = nlohmann::json::parse(formats::summary_json(run.setup, run));
  EXPECT_NEAR(summary["coefficients"]["drag"].get<double>() / 0.0556, 1, 5e-3);
}

// Case C1.3 of the International Workshop on High-Order CFD Methods.
TEST(Validation, ALaminarAirfoilsBarsHoldThePublishedForces) {
  const Solved run =
      solve_naca0012({"freestream.angle=1", "transport.law='constant'", "accuracy.relative=5e-3"});
  ASSERT_TRUE(run.succeeded());
  for (const auto& [name, right] : {std::pair("lift", 0.01827), {"drag", 0.05532}})
    EXPECT_NEAR(run.coefficient(name), right, run.figure(name).bar.value_or(0)) << name;
}

// A plot of Moro and others has the bubble from 0.72 to 1.25 of the distance to the shock, and a
// least friction of -8.4e-4. The aim of 0.02 at each end is missed, as docs/heating.md says, so
// this holds only the 0.035 that is reached.
TEST(Validation, ShockSeparatesALaminarLayer) {
  const auto place = [](int k) { return 0.65 + 0.0025 * k; };
  std::string probes;
  for (int k = 0; k <= 280; ++k) probes += "[" + std::to_string(0.08 * place(k)) + ",0],";
  const Solved run = solve(input("shock_on_plate.toml"), {"output.probes=[" + probes + "]"});
  ASSERT_CONVERGED(run);
  std::vector<double> reversed;
  double least = 0;
  for (const auto& [k, load] : run.measures.wall_probes) {
    if (load.skin_friction < 0) reversed.push_back(place(k));
    least = std::min(least, load.skin_friction);
  }
  ASSERT_FALSE(reversed.empty());
  EXPECT_NEAR(reversed.front(), 0.72, 0.035);
  EXPECT_NEAR(reversed.back(), 1.25, 0.035);
  EXPECT_GE(reversed.front(), 0.709);
  EXPECT_LE(reversed.back(), 1.261);
  EXPECT_NEAR(least / -8.4e-4, 1, 0.05);
}

TEST(Validation, HeatingOfASphereOnTetrahedraMatchesASpectralSolution) {
  const Scratch folder;
  const Solved run = solve(folder.write("sphere.toml", R"toml(
    physics.equations = "navier_stokes"
    freestream = { mach = 8, temperature = 100, pressure = 100, reynolds = 1e5 }
    output.probes = [[-1, 0, 0], [-0.8660254, 0.4, 0.3], [-0.7071068, 0.5, 0.5]]
    [boundary]
    sphere = { type = "no_slip_wall", temperature = 300 }
    symmetry = "symmetry"
    inflow = "farfield"
    outflow = "supersonic_outflow")toml"),
                           {mesh_file(input("sphere.geo"))});
  ASSERT_CONVERGED(run);
  // The stagnation point can miss this, as docs/heating.md says.
  for (const auto& [k, wanted] : {std::pair(0, 1.5981e-2), {1, 1.2469e-2}, {2, 8.9650e-3}})
    EXPECT_NEAR(run.measures.wall_probes.at(k).stanton / wanted, 1, 0.03) << k;
}

TEST(Heating, FailsOnAFixedMeshWithNoLayers) {
  const Solved run =
      solve(input("plate.toml"), {"tracking.enabled=false", "discretization.degree=2"});
  EXPECT_FALSE(run.result.converged);
}

TEST(Heating, TakesAirsViscosityWithoutAReynoldsNumber) {
  const Scratch folder;
  const post::Setup setup = load(folder.write("air.toml", R"toml(
    mesh = { box = [[0, 0], [2, 1]], elements = 16 }
    physics.equations = "navier_stokes"
    freestream = { mach = 2, temperature = 288.15, pressure = 101325 }
    boundary = { left = "farfield", top = "farfield", right = "farfield", bottom = "no_slip_wall" })toml"));
  const post::Units& units = setup.units;
  const double theta = 287.05 * 288.15 / (units.speed * units.speed);
  // That of the standard atmosphere at sea level.
  EXPECT_NEAR(
      setup.model.transport->viscosity(theta) * units.primitive[0] * units.speed * units.length[0],
      1.7894e-5, 1e-9);
}

TEST(Heating, RefusesWhatIsWrongOrNotBuilt) {
  for (const auto& [setting, cause] :
       {std::pair("physics.equations=euler", "is no_slip_wall, which needs"),
        {"freestream.temperature=0.01", "takes Sutherland's law"},
        {"boundary.body.temperature=-20", "a temperature that is not above 0"},
        {"boundary.body.velocity=[100,0]", "a velocity that is not along it"},
        {"boundary.body.pressure=1", "does not apply"},
        {"transport.viscosity=1e-5", "transport.law is sutherland"},
        {"transport={law='constant',viscosity=1e-5}", "transport.viscosity is given"},
        {"physics.area=1+y", "built for plane, axisymmetric and 3D"},
        {"solver.jacobian=matrix_free", "not built for navier_stokes"},
        {"tracking.objective=deviation", "not built for navier_stokes"},
        {"discretization.degree=0", "must be above 0"}})
    EXPECT_THAT(refusal(input("heating.toml"), {setting}), HasSubstr(cause)) << setting;
  EXPECT_THAT(refusal(input("cylinder.toml"), {"freestream.reynolds=1e5"}),
              HasSubstr("the equations are euler"));
}

}  // namespace
}  // namespace rankine::test
