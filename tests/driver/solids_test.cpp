// Bodies in three dimensions, from geometries that know nothing of their shocks.
#include <gmock/gmock.h>

#include "post/forces.hpp"
#include "support/cases.hpp"
#include "support/fixtures.hpp"

namespace rankine::test {
namespace {

using testing::HasSubstr;

// Rounding changes the cut mesh, and with it the stagnation pressure by up to 8e-4.
TEST(Sphere, IsRightOnTetrahedra) {
  const Solved run = solve(input("sphere.toml"));
  ASSERT_CONVERGED(run);
  EXPECT_NEAR(run.measures.probes[0][4] / 5.64044081, 1, 1e-3);
  EXPECT_NEAR(run.measures.stand_off.value_or(0) / 0.3493137, 1, 1e-3);
  const Solved ring = solve(input("sphere_axisymmetric.toml"));
  EXPECT_NEAR(run.measures.loads.at("sphere").force[0],
              ring.measures.loads.begin()->second.force[0] / 4,
              run.measures.load_errors.at("sphere").force[0]);
}

TEST(Sphere, NamesAnInflowThatItsShockReachesBeforeAnyStep) {
  const Solved run = solve(input("sphere.toml"), {"freestream.mach=1.1"});
  EXPECT_THAT(run.result.failure, HasSubstr("a shock reaches the supersonic inflow"));
  EXPECT_EQ(run.result.iterations, 0);
}

// The stand-off is then too short. At Mach 1.3 the precursor may already refuse the case.
TEST(Sphere, WarnsWhenTheInflowCutsItsSubsonicLayer) {
  const Solved run = solve(input("sphere.toml"), {"freestream.mach=1.33"});
  EXPECT_THAT(run.result.warnings,
              testing::Contains(testing::Field(&waves::Finding::kind, "shock_at_inflow")));
}

// Normal to its leading edge, the wing is a wedge of 11.977° at Mach 2.1213.
TEST(DeltaWing, HasThePressureOfASweptWedgeOutsideTheConeOfItsApex) {
  const Solved run = solve(input("delta_wing.toml"));
  ASSERT_CONVERGED(run);
  for (const Row& probe : run.measures.probes) EXPECT_NEAR(probe[4] / 1.9286090, 1, 5e-3);
}

TEST(Wedge3d, IsExactAtDegree3AndWithIncompleteFactors) {
  for (const char* setting : {"discretization.degree=3", "solver.fill=0"}) {
    const Solved run = solve(input("wedge_3d.toml"), {setting});
    ASSERT_CONVERGED(run);
    EXPECT_NEAR(run.measures.probes[1][4], 1.7065786040, 1e-8) << setting;
  }
}

TEST(Sideslip, TurnsTheStreamAndTheAxesOfTheCoefficients) {
  const std::vector<std::string> turned = {"freestream.angle=30", "freestream.sideslip=-45"};
  EXPECT_THAT(refusal(input("sphere.toml"), turned), HasSubstr("crosses the plane of symmetry"));
  EXPECT_THAT(refusal(input("wedge.toml"), turned), HasSubstr("not 3D"));
  std::vector<std::string> walled = turned;
  walled.emplace_back("boundary.symmetry=slip_wall");
  const post::Setup setup = load(input("sphere.toml"), walled);
  const Row wind = row({std::sqrt(3.0), 1, -2}) / std::sqrt(8.0),
            up = row({-0.5, std::sqrt(0.75), 0});
  EXPECT_TRUE(setup.freestream->velocity.isApprox(2 * std::sqrt(1.4) * wind));
  const Row side = row({std::sqrt(3.0), 1, 2}) / std::sqrt(8.0);
  post::Total total;
  total.sums.segment(dg::gauge::force, 3) =
      2.8 * (3 * up + 5 * wind + 7 * side) / post::in_user_units(setup, dg::gauge::force).sum();
  std::map<std::string, double> found;
  for (const post::Figure& figure : post::to_coefficients(setup, total))
    found[figure.name] = figure.value;
  EXPECT_NEAR(found.at("lift"), 3, 1e-12);
  EXPECT_NEAR(found.at("drag"), 5, 1e-12);
  EXPECT_NEAR(found.at("side"), 7, 1e-12);
}

/// The capsule of inputs/capsule.geo, in its meridian plane.
constexpr const char* meridian = R"geo(
  shield = 2; shoulder = 0.3;
  sine = (1 - shoulder) / (shield - shoulder); cosine = Sqrt(1 - sine^2);
  centre = (shield - shoulder) * cosine;
  Point(1) = {centre - shield, 0, 0, 0.15}; Point(2) = {centre, 0, 0};
  Point(3) = {centre - shield * cosine, shield * sine, 0, 0.08}; Point(4) = {0, 1 - shoulder, 0};
  Point(5) = {0, 1, 0, 0.08}; Point(6) = {0, 2.4, 0, 0.4};
  Point(7) = {-1.6, 2.4, 0, 0.4}; Point(8) = {-1.6, 0, 0, 0.4};
  Circle(1) = {1, 2, 3}; Circle(2) = {3, 4, 5};
  Line(3) = {5, 6}; Line(4) = {6, 7}; Line(5) = {7, 8}; Line(6) = {8, 1};
  Curve Loop(1) = {1:6}; Plane Surface(1) = {1};
  Physical Curve("capsule") = {1, 2}; Physical Curve("outflow") = {3};
  Physical Curve("inflow") = {4, 5}; Physical Curve("symmetry") = {6};
  Physical Surface("fluid") = {1};
)geo";

TEST(Validation, SphereMeetsItsTargetOnTetrahedra) {
  const Solved run = solve(input("sphere.toml"));
  ASSERT_CONVERGED(run);
  EXPECT_NEAR(run.measures.probes[0][4] / 5.64044081, 1, 3e-4);
}

TEST(Validation, SphereIsRefinedToTheDragOfTheAxisymmetricSolver) {
  const Solved ring = solve(input("sphere_axisymmetric.toml"), {"accuracy.relative=1e-6"});
  const Solved quarter = solve(input("sphere.toml"), {"accuracy.relative=1e-4"});
  ASSERT_TRUE(ring.succeeded());
  ASSERT_TRUE(quarter.succeeded());
  EXPECT_GT(quarter.rounds.size(), 1U);
  EXPECT_NEAR(4 * quarter.coefficient("drag") / ring.coefficient("drag"), 1, 1e-4);
}

TEST(Validation, CapsuleHasTheDragOfTheAxisymmetricSolver) {
  const Scratch folder;
  const Solved ring =
      solve(input("capsule.toml"),
            {mesh_file(folder.write("meridian.geo", meridian)), "physics.axisymmetric=true",
             "freestream.angle=0", "discretization.degree=3"});
  const Solved half = solve(input("capsule.toml"), {"freestream.angle=0"});
  ASSERT_CONVERGED(ring);
  ASSERT_CONVERGED(half);
  RecordProperty("ratio", std::to_string(2 * half.coefficient("drag") / ring.coefficient("drag")));
  EXPECT_NEAR(2 * half.coefficient("drag") / ring.coefficient("drag"), 1, 1e-3);
  EXPECT_NEAR(half.coefficient("lift"), 0, 1e-3);
}

TEST(Validation, CapsuleHasThePitotPressureAtIncidence) {
  const Solved run = solve(input("capsule.toml"));
  ASSERT_CONVERGED(run);
  EXPECT_LT(run.error("stagnation_pressure"), 1e-3);
  EXPECT_LT(run.error("enthalpy"), 3e-4);
}

// Taylor and Maccoll's pressure on a cone of 15° at Mach 3.
// The fan at its rim falls by three orders of magnitude within a few elements.
TEST(Validation, ADiscWithARoundedRimHasThePitotPressureAtMach20) {
  const Solved run = solve(hard("rounded_shoulder"));
  ASSERT_CONVERGED(run);
  EXPECT_FALSE(run.result.captured);
  EXPECT_NEAR(run.measures.probes.at(0)[4] / 515.48, 1, 2e-3);
  for (const mesh::Cell& cell : run.result.mesh.cells) {
    for (const auto state : cell.field.rowwise())
      ASSERT_TRUE(run.setup.model.physics->physical(state));
  }
}

// Shock-expansion theory holds inboard of the tip's cone. The fan from the ridge has no faces.
TEST(Validation, AWingIsRefinedForAProbeBehindItsFan) {
  const Solved run = solve(hard("wing"));
  ASSERT_CONVERGED(run);
  EXPECT_NEAR(run.measures.probes[1][4] / 0.9733, 1, 0.01);
}

TEST(Validation, AWholeConeHasTheExactPressure) {
  const Scratch folder;
  const std::string whole = R"geo(SetFactory("OpenCASCADE");
    Box(1) = {-0.3, -1, -1, 1.3, 2, 2}; Cone(2) = {0, 0, 0, 1, 0, 0, 0, Tan(Pi / 12)};
    BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
    wall() = Surface In BoundingBox{-0.1, -0.5, -0.5, 1.1, 0.5, 0.5};
    exit() = Surface In BoundingBox{0.99, -2, -2, 1.01, 2, 2};
    far() = Surface{:}; far() -= {wall(), exit()};
    Physical Surface("cone") = {wall()}; Physical Surface("outflow") = {exit()};
    Physical Surface("inflow") = {far()}; Physical Volume("fluid") = {3};)geo";
  folder.write("whole.geo", whole);
  const Solved run = solve(folder.write(
      "whole.toml",
      "mesh.file = 'whole.geo'\nfreestream.mach = 3\noutput.probes = [[0.7, 0, -0.188]]\n"
      "[boundary]\ncone = 'slip_wall'\ninflow = 'farfield'\noutflow = 'supersonic_outflow'"));
  ASSERT_CONVERGED(run);
  EXPECT_NEAR(run.measures.probes[0][4] / 2.09058, 1, 3e-3);
}

TEST(Validation, SphereConvergesAtOrderPPlusAHalf) {
  for (const int p : {1, 2}) {
    const std::string degree = "discretization.degree=" + std::to_string(p);
    const Solved coarse = solve(input("sphere.toml"), {degree}),
                 fine = solve(input("sphere.toml"), {degree, "mesh.refine=1"});
    ASSERT_CONVERGED(coarse);
    ASSERT_CONVERGED(fine);
    EXPECT_GT(std::log2(coarse.error("enthalpy") / fine.error("enthalpy")), p + 0.5);
  }
}

TEST(Validation, SphereIsRightWithIncompleteFactors) {
  const Solved run = solve(input("sphere.toml"), {"solver.fill=1", "mesh.size_factor=0.7"});
  ASSERT_CONVERGED(run);
  EXPECT_NEAR(run.measures.probes[0][4] / 5.64044081, 1, 1e-3);
  EXPECT_NEAR(run.measures.stand_off.value_or(0) / 0.3493137, 1, 1e-3);
}

TEST(Validation, ConeAtIncidenceHasAConicalFlow) {
  const Solved run = solve(input("cone.toml"));
  ASSERT_CONVERGED(run);
  const std::vector<Row>& probes = run.measures.probes;
  EXPECT_NEAR(probes[0][4] / probes[1][4], 1, 1e-2);
  EXPECT_NEAR(probes[2][4] / probes[3][4], 1, 1e-2);
  EXPECT_LT(run.error("enthalpy"), 2e-4);
}

}  // namespace
}  // namespace rankine::test
