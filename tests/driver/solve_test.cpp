#include <gmock/gmock.h>

#include "mesh/geometry.hpp"
#include "support/cases.hpp"

namespace rankine::test {
namespace {

using testing::HasSubstr;

/// The supersonic vortex between two circular walls, which is smooth and known exactly.
std::filesystem::path write_vortex(const Scratch& folder) {
  folder.write("vortex.geo", R"(
    Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0, 0.25}; Point(3) = {1.384, 0, 0, 0.25};
    Point(4) = {0, 1.384, 0, 0.25}; Point(5) = {0, 1, 0, 0.25};
    Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {4, 5}; Circle(4) = {5, 1, 2};
    Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
    Physical Curve("in") = {1}; Physical Curve("wall") = {2, 4}; Physical Curve("out") = {3};)");
  const std::string state = R"toml(
    density = "(1 + 1.0125 * (1 - 1 / (x^2 + y^2)))^2.5"
    velocity = ["-2.25 * y / (x^2 + y^2)", "2.25 * x / (x^2 + y^2)"]
    pressure = "(1 + 1.0125 * (1 - 1 / (x^2 + y^2)))^3.5 / 1.4"
  )toml";
  return folder.write("vortex.toml",
                      "mesh.file = 'vortex.geo'\n[boundary]\nwall = 'slip_wall'\nout = "
                      "'outflow'\n[boundary.in]\ntype = 'farfield'" +
                          state + "[exact]" + state);
}

/// The error on each of the uniform refinements.
std::vector<double> errors(const std::filesystem::path& file, std::vector<std::string> overrides,
                           const std::string& measure, int degree, const std::vector<int>& levels) {
  overrides.insert(overrides.end(), {"adaptation.enabled=false",
                                     "discretization.degree=" + std::to_string(degree), ""});
  std::vector<double> found;
  for (const int level : levels) {
    overrides.back() = "mesh.refine=" + std::to_string(level);
    const Solved run = solve(file, overrides);
    EXPECT_TRUE(run.result.converged) << run.result.failure;
    found.push_back(run.error(measure));
  }
  return found;
}

TEST(Order, IsPPlusOneOnASmoothFlowBetweenCurvedWalls) {
  const Scratch folder;
  const std::array<double, 5> bounds = {0.1, 1e-3, 2e-5, 3e-7, 1e-8};
  for (int p = 0; p <= 4; ++p) {
    const std::vector<double> e = errors(
        write_vortex(folder),
        {"tracking.enabled=false", "discretization.geometry_degree=" + std::to_string(p + 2)}, "l1",
        p, {1, 2});
    EXPECT_GT(std::log2(e[0] / e[1]), p + 0.7) << "p = " << p;
    EXPECT_LT(e[1], bounds[p]) << "p = " << p;
  }
}

// As a run does by default: from the precursor, on a mesh made anew, and with the capturing term
// on.
TEST(Order, IsPPlusOneOnASmoothFlowFromThePrecursor) {
  const Scratch folder;
  for (int p = 1; p <= 3; ++p) {
    const std::vector<double> e =
        errors(write_vortex(folder),
               {"tracking.start=waves", "discretization.geometry_degree=" + std::to_string(p + 1)},
               "l1", p, {1, 2});
    EXPECT_GT(std::log2(e[0] / e[1]), p + 0.7) << "p = " << p;
  }
}

TEST(Order, IsHighBehindABowShockFromThePrecursor) {
  for (int p = 1; p <= 3; ++p) {
    const std::vector<double> e =
        errors(input("cylinder.toml"), {"tracking.start=waves"}, "enthalpy", p, {0, 2});
    EXPECT_GT(std::log2(e[0] / e[1]) / 2, p + 0.2) << "p = " << p;
  }
}

TEST(Order, IsPPlusOneAcrossACurvedShockInSpaceTime) {
  const std::array<double, 4> bounds = {0, 1e-4, 1e-6, 1e-8};
  for (int p = 1; p <= 3; ++p) {
    const std::vector<double> e =
        errors(input("burgers_spacetime.toml"), {"mesh.size_factor=1.6"}, "l1", p, {0, 2});
    EXPECT_GT(std::log2(e[0] / e[1]) / 2, p + 0.7) << "p = " << p;
    EXPECT_LT(e[1], bounds[p]) << "p = " << p;
  }
}

TEST(Validation, Naca0012HasThePublishedForcesAtDegree4) {
  const auto file = input("naca0012_lifting.toml");
  const Solved level = solve(file, {"discretization.degree=4", "freestream.angle=0"});
  ASSERT_CONVERGED(level);
  EXPECT_NEAR(level.drag("airfoil"), 0.008342, 1e-5);
  const Solved lifting = solve(file, {"discretization.degree=4"});
  ASSERT_CONVERGED(lifting);
  // The highest of the three codes.
  EXPECT_NEAR(lifting.lift("airfoil") / 0.3562, 1, 2e-3);
  EXPECT_NEAR(lifting.drag("airfoil") / 0.022685, 1, 2e-3);
}

TEST(Validation, CylinderConvergesAtHighOrder) {
  const std::array<double, 4> bounds = {0, 5e-5, 1e-6, 5e-8};
  for (int p = 1; p <= 3; ++p) {
    const std::vector<double> e = errors(input("cylinder.toml"), {}, "enthalpy", p, {0, 2});
    EXPECT_GT(std::log2(e[0] / e[1]) / 2, p + 0.5) << "p = " << p;
    EXPECT_LT(e[1], bounds[p]) << "p = " << p;
  }
}

TEST(Validation, CylinderReachesEightDigits) {
  EXPECT_LT(errors(input("cylinder.toml"), {}, "enthalpy", 5, {1})[0], 1e-8);
}

TEST(Units, DoNotChangeTheAnswer) {
  const Scratch folder;
  folder.write("cylinder.geo",
               "radius = 0.05;\n" + formats::read_file(input("cylinder.geo"), "geometry"));
  const Solved unit = solve(input("cylinder.toml"));
  const Solved si =
      solve(folder.write("si.toml", formats::read_file(input("cylinder.toml"), "case")),
            {"freestream.density=1.225", "freestream.pressure=101325", "output.probes=[]"});
  ASSERT_TRUE(si.result.converged);
  EXPECT_LE(si.error("enthalpy"), 1e-5);
  EXPECT_NEAR(si.measures.stand_off.value_or(0) / 0.05, unit.measures.stand_off.value_or(1), 1e-6);
  EXPECT_NEAR(si.at(-0.1, 0.025)[3] / 101325, unit.at(-2, 0.5)[3], 1e-6);
  EXPECT_NEAR(si.at(-0.1, 0.025)[1] / std::sqrt(101325 / 1.225), unit.at(-2, 0.5)[1], 1e-6);
  EXPECT_NEAR(si.measures.loads.at("cylinder").force[0] / (101325 * 0.05),
              unit.measures.loads.at("cylinder").force[0], 1e-6);
}

TEST(SubsonicFlow, ConvergesWithNoDragAndKeepsAGoodMesh) {
  const Scratch folder;
  folder.write("bump.geo", R"(
    For k In {0:40}
      x = -1.5 + 3 * k / 40;
      Point(k + 1) = {x, 0.0625 * Exp(-10 * x^2), 0, 0.3};
    EndFor
    Point(42) = {1.5, 0.8, 0, 0.4}; Point(43) = {-1.5, 0.8, 0, 0.4};
    Spline(1) = {1:41}; Line(2) = {41, 42}; Line(3) = {42, 43}; Line(4) = {43, 1};
    Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
    Physical Curve("wall") = {1, 3}; Physical Curve("ends") = {2, 4};)");
  const Solved run = solve(folder.write("bump.toml",
                                        "mesh.file = 'bump.geo'\nfreestream.mach = 0.5\nboundary = "
                                        "{ wall = 'slip_wall', ends = 'farfield' }"));
  ASSERT_TRUE(run.result.converged) << run.result.failure;
  EXPECT_TRUE(run.shock.empty());
  EXPECT_LT(run.error("enthalpy"), 1e-4);
  EXPECT_NEAR(run.measures.loads.at("wall").force[0], 0, 5e-5);
  for (const mesh::Cell& cell : run.result.mesh.cells) {
    const mesh::DeterminantRange range = mesh::determinant_range(run.result.mesh, cell);
    EXPECT_GT(range.low / range.high, 0.2);
    EXPECT_GT(mesh::volume(run.result.mesh, cell) /
                  mesh::affine_jacobian(run.result.mesh, cell).squaredNorm(),
              0.05);
  }
}

TEST(Adaptation, ReachesTheToleranceAndKeepsTheShockTracked) {
  const Solved plain = solve(input("cylinder.toml"), {"discretization.degree=2"});
  const Solved fine =
      solve(input("cylinder.toml"), {"discretization.degree=2", "adaptation.tolerance=5e-6"});
  ASSERT_TRUE(fine.result.converged) << fine.result.failure;
  EXPECT_LE(fine.result.error_estimate, 5e-6);
  EXPECT_LT(fine.error("enthalpy"), plain.error("enthalpy") / 4);
  EXPECT_NEAR(fine.measures.stand_off.value_or(0), 1.328411, 3e-4);
}

TEST(Failure, AnUntrackedShockIsNeverCalledConverged) {
  for (const char* name : {"cylinder.toml", "reflection.toml", "burgers_spacetime.toml"}) {
    const Solved run = solve(input(name), {"tracking.enabled=false", "discretization.degree=1"});
    EXPECT_FALSE(run.result.converged) << name;
  }
}

TEST(Failure, KeepsAPhysicalState) {
  const Solved run =
      solve(input("cylinder.toml"), {"freestream.mach=20", "solver.max_iterations=6"});
  EXPECT_FALSE(run.result.converged);
  EXPECT_THAT(run.result.failure, HasSubstr("solver.max_iterations"));
  for (const mesh::Cell& cell : run.result.mesh.cells) {
    EXPECT_TRUE(mesh::is_valid(run.result.mesh, cell));
    for (const auto state : cell.field.rowwise()) EXPECT_GT(run.setup.primitive(state)[3], 0);
  }
}

}  // namespace
}  // namespace rankine::test
