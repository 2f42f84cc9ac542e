// The cases and options of Zahr and Persson (2018), against exact values.
#include <gtest/gtest.h>

#include <Eigen/QR>

#include "mesh/geometry.hpp"
#include "mesh/smoothing.hpp"
#include "paper/indicators.hpp"
#include "support/cases.hpp"
#include "support/fixtures.hpp"

namespace rankine::test {
namespace {

using Overrides = std::vector<std::string>;

Overrides one_node() { return {"tracking.parametrization=one_node", "tracking.alpha=0"}; }
Overrides fixed_mesh() { return {"tracking.enabled=false", "tracking.capture=true"}; }

Overrides operator+(Overrides a, const Overrides& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

/// A shipped case with the default formulation.
std::filesystem::path without_tracking(const Scratch& folder, const std::string& name) {
  std::string text = formats::read_file(input(name), "case");
  const size_t first = text.find("[tracking]");
  return folder.write(name, text.erase(first, text.find("\n[", first) - first));
}

TEST(Projection, TracksAJumpInTheMiddleOfAnElement) {
  const Solved run = solve(input("projection_1d.toml"));
  ASSERT_CONVERGED(run);
  ASSERT_EQ(run.measures.shocks.size(), 1U);
  EXPECT_NEAR(run.measures.shocks[0], 0.5, 1e-10);
  EXPECT_LT(run.error("l1"), 2e-5);
}

TEST(Projection, HasOrderPPlusOne) {
  for (int p = 1; p <= 6; ++p) {
    const auto [order, error] = order_and_error(input("projection_1d.toml"), one_node(), p, 17, 33);
    EXPECT_NEAR(order, p + 1, 0.3) << "p = " << p;
    EXPECT_LT(error, 0.1 * std::pow(0.03, p)) << "p = " << p;
  }
}

TEST(Projection, CurvesFacesOntoTheDisc) {
  const Solved run = solve(input("projection_2d.toml"));
  ASSERT_CONVERGED(run);
  EXPECT_LT(run.error("l1"), 6e-3);
  EXPECT_GE(run.shock.size(), 8U);
  for (const Row& x : run.shock_nodes()) EXPECT_NEAR((x - row({0.5, 0.5})).norm(), 0.25, 0.02);
}

TEST(Projection, IntegratesAcrossAJumpExactly) {
  // The mean of a projection is that of its function, and here the L1 error is known too.
  const Solved run = solve(input("projection_2d.toml"),
                           fixed_mesh() + Overrides{"mesh.elements=2", "discretization.degree=0",
                                                    "physics.function=x < 0.3 ? 1 : 0"});
  ASSERT_CONVERGED(run);
  EXPECT_NEAR(run.at(0.9, 0.1)[0], 0.09, 1e-13);
  EXPECT_NEAR(run.at(0.1, 0.9)[0], 0.51, 1e-13);
  EXPECT_NEAR(run.error("l1"), 0.09 * 0.91 + 0.51 * 0.49, 1e-13);
}

TEST(Indicators, HaveTheirValuesForALinearFunction) {
  const Overrides linear =
      fixed_mesh() + Overrides{"physics.function=3 * x", "mesh.interval=[1, 3]", "mesh.elements=8",
                               "output.indicators=true"};
  // On each element ∫ (u − mean)² = 9 h³ / 12.
  const Solved exact =
      solve(input("projection_1d.toml"), linear + Overrides{"tracking.weights=[2]"});
  EXPECT_NEAR(exact.measures.indicators.at("deviation").sum(), 2 * 9.0 / 12 * 2, 1e-11);
  EXPECT_LT(exact.measures.indicators.at("p_enriched").sum(), 1e-24);
  EXPECT_LT(exact.measures.indicators.at("h_enriched").sum(), 1e-24);

  // At degree 0, the reconstruction has the right slope but at the ends, where it has half.
  const Solved constant =
      solve(input("projection_1d.toml"), linear + Overrides{"discretization.degree=0"});
  EXPECT_NEAR(constant.measures.indicators.at("deviation").sum(), 9.0 / 12 * 0.25 * 6.5, 1e-11);
  EXPECT_GT(constant.measures.indicators.at("p_enriched").minCoeff(), 1e-4);
  EXPECT_GT(constant.measures.indicators.at("h_enriched").minCoeff(), 1e-5);
}

TEST(Indicators, SeeAFluxThatJumpsAndNotAStandingShock) {
  const post::Setup setup = load(input("burgers.toml"), {"mesh.elements=2"});
  mesh::Mesh mesh = setup.mesh;
  for (const auto& [right, squares] : {std::pair(-1.0, 0.0), {-3.0, 2 * 16.0}}) {
    mesh.cells[1].field(0, 0) = right;
    EXPECT_NEAR(paper::indicate(tracking::Indicator::rankine_hugoniot, setup.model,
                                setup.settings.deviation, mesh)
                    .sum(),
                squares, 1e-13);
  }
}

TEST(Distortion, HasThePapersValuesUnderOneNode) {
  const post::Setup plane = load(input("projection_2d.toml")),
                    line = load(input("projection_1d.toml"), {"mesh.elements=4"});
  const auto distortion_at = [](const post::Setup& setup, double from, double to) {
    mesh::Mesh mesh = setup.mesh;
    const auto place = [&](double x) {
      return setup.units.solver_position(Row::Constant(setup.dimension, x));
    };
    mesh::move_one_node(mesh, mesh::nearest_vertex(mesh, place(from)), place(to)[0]);
    return paper::distortion(setup.model, mesh) * setup.units.length.prod();
  };
  // A stretch by s along x gives (s + 1/s)².
  EXPECT_NEAR(distortion_at(plane, 0.4, 0.5),
              0.4 * std::pow(1.25 + 0.8, 2) + 0.6 * std::pow(1.2 + 1 / 1.2, 2), 1e-12);
  // Segments of 1/8 and 3/8 give |s| = 1 and 1/3, less the smoothing.
  EXPECT_NEAR(distortion_at(line, 0.5, 0.25), 2.0 / 3 - 0.01, 2e-4);
}

TEST(Burgers, TracksItsShockFromAViscousStart) {
  const Solved run = solve(input("burgers.toml"));
  ASSERT_CONVERGED(run);
  ASSERT_EQ(run.measures.shocks.size(), 1U);
  EXPECT_NEAR(run.measures.shocks[0], 0, 1e-6);
  EXPECT_LT(run.error("l1"), 2e-4);
}

TEST(Burgers, HasOrderPPlusOneAndThePapersErrors) {
  const Scratch folder;
  const std::array<std::pair<int, double>, 6> paper = {
      {{200, 2.9e-4}, {100, 2.0e-6}, {50, 2.4e-7}, {30, 8.8e-8}, {20, 4.2e-8}, {8, 5.2e-8}}};
  for (int p = 1; p <= 6; ++p) {
    const auto [elements, bound] = paper[p - 1];
    const auto [order, error] =
        order_and_error(without_tracking(folder, "burgers.toml"),
                        {"tracking.parametrization=one_node", "mesh.shift=0.37"}, p, 16, elements);
    EXPECT_NEAR(order, p + 1, 0.3) << "p = " << p;
    EXPECT_LT(error, 1.5 * bound) << "p = " << p;
  }
}

TEST(Burgers, IsFirstOrderOnAFixedMeshUnlessThatAdapts) {
  const auto [order, error] = order_and_error(input("burgers.toml"), fixed_mesh(), 3, 33, 129);
  EXPECT_NEAR(order, 1, 0.1);
  const Solved run =
      solve(input("burgers.toml"),
            fixed_mesh() + Overrides{"mesh.elements=5", "mesh.shift=0.137", "adaptation.rounds=12",
                                     "adaptation.indicator=h_enriched"});
  ASSERT_CONVERGED(run);
  EXPECT_LT(run.result.mesh.size(), 40);
  EXPECT_LT(run.error("l1"), error / 30);
}

TEST(Burgers, GivesTheSameAnswerInOtherUnits) {
  const Overrides common = one_node() + Overrides{"discretization.degree=2"};
  const Solved unit = solve(input("burgers.toml"), common);
  // Lengths times 100, and u times 1/10.
  const Solved other =
      solve(input("burgers.toml"),
            common + Overrides{"mesh.interval=[-200, 200]", "define.beta=-1e-4",
                               "define.speed=0.2 + 0.1 * sin(pi * x / 200)",
                               "define.wave=pi / 2000 * cos(pi * x / 200)",
                               "physics.source=beta * u + speed * (wave + (x < 0 ? -beta : beta))",
                               "boundary.left.value=0.2", "boundary.right.value=-0.2"});
  ASSERT_CONVERGED(other);
  EXPECT_NEAR(other.error("l1") / unit.error("l1"), 10, 0.1);
}

TEST(Nozzle, HasItsShockWhereTheoryPutsIt) {
  const Solved run = solve(input("nozzle.toml"), {"output.probes=[1.0]"});
  ASSERT_CONVERGED(run);
  ASSERT_EQ(run.measures.shocks.size(), 1U);
  EXPECT_NEAR(run.measures.shocks[0], 0.7669942734, 2e-5);
  EXPECT_NEAR(run.setup.mach(run.measures.probes[0]), 0.6297331786, 1e-4);
  EXPECT_LT(run.error("l1"), 1e-4);
}

TEST(Nozzle, HasThePapersOrders) {
  for (const auto& [p, least, bound] : {std::tuple(1, 1.9, 1e-5), {2, 2.7, 5e-8}}) {
    const auto [order, error] = order_and_error(input("nozzle.toml"), one_node(), p, 16, 256);
    EXPECT_GE(order, least);
    EXPECT_LT(error, bound);
  }
}

TEST(Nozzle, HasNoShockBetweenThePapersFarFields) {
  const Scratch folder;
  const Solved run = solve(folder.write("nozzle.toml", R"toml(
    mesh = { interval = [0, 1], elements = 20 }
    physics.area = "abs(x - 0.5) < 0.4 ? 1 - 0.2 * cos(pi * (x - 0.5) / 0.8)^2 : 1"
    boundary.left = { type = "farfield", density = 1, velocity = 1, pressure = "1 / (1.4 * 0.4^2)" }
    boundary.right = { type = "farfield", density = 1, velocity = 1, pressure = "1 / (1.4 * 0.45^2)" }
    output.probes = [0.5])toml"));
  ASSERT_CONVERGED(run);
  EXPECT_TRUE(run.shock.empty());
  EXPECT_NEAR(run.setup.mach(run.measures.probes[0]), 0.71, 0.015);
}

TEST(Nozzle, WithASmoothWallHasOrderPPlusOne) {
  for (int p = 1; p <= 5; ++p) {
    const auto [order, error] = order_and_error(input("nozzle_smooth.toml"), {}, p, 8, 64);
    EXPECT_GT(order, p + 0.7) << "p = " << p;
    EXPECT_LT(error, 0.15 * std::pow(0.015, p)) << "p = " << p;
  }
  const Solved run = solve(input("nozzle_smooth.toml"));
  ASSERT_CONVERGED(run);
  EXPECT_NEAR(run.measures.shocks.at(0), 7.9395701084, 1e-9);
}

TEST(Viscosity, ConvergesOnAdvectionWithDiffusion) {
  const Scratch folder;
  // u has no normal slope on the boundary, as no viscous flux crosses it.
  const std::filesystem::path file = folder.write("diffusion.toml", R"toml(
    mesh.box = [[0, 0], [1, 1]]
    define.solution = "cos(pi * x) * cos(pi * y)"
    tracking.enabled = false
    exact.value = "solution"
    [physics]
    equations = "advection"
    velocity = [2, 0]
    viscosity = 0.5
    source = "pi^2 * solution - 2 * pi * sin(pi * x) * cos(pi * y)"
    [boundary]
    left = { type = "inflow", value = "solution" }
    right = "outflow"
    bottom = "outflow"
    top = "outflow")toml");
  for (int p = 1; p <= 4; ++p) {
    const auto [order, error] = order_and_error(file, {}, p, 32, 128);
    EXPECT_GT(order, p + 0.7) << "p = " << p;
    EXPECT_LT(error, 0.3 * std::pow(0.06, p)) << "p = " << p;
  }
}

TEST(CylinderPaper, MeetsThePapersTableAtDegreeTwo) {
  const Solved run = solve(input("cylinder_paper.toml"));
  ASSERT_CONVERGED(run);
  EXPECT_EQ(run.result.mesh.size(), 48);
  EXPECT_EQ(run.result.attempt, 0);
  EXPECT_LT(1.125 * run.error("enthalpy"), 4.62e-4);
  EXPECT_LT(run.error("stagnation_pressure"), 4.79e-3);
  EXPECT_NEAR(run.measures.stand_off.value_or(0), 1.328411, 1e-2);
  EXPECT_LT(run.result.iterations, 283);
}

TEST(Elasticity, MovesOnlyItsLeadersFreelyAndKeepsTheBoundary) {
  mesh::Mesh mesh = unit_square(4, 2);
  const mesh::Numbering numbering(mesh);
  // The vertices on the line x = 1/2 and the nodes between them; the two ends slide.
  const mesh::Parametrization map(mesh, numbering, {mesh::Freedom::elasticity, {2, 7, 12, 17, 22}});
  ASSERT_EQ(map.size(), 2 * 9 - 2);
  // A stretch along x on each side has the least energy, and is reached when the line shifts.
  const Matrix before = numbering.gather(mesh);
  Matrix wanted = Matrix::Zero(before.rows(), 2);
  wanted.col(0) = 0.1 * mesh::hat(before.col(0), 0.5);
  const Eigen::VectorXd y = Matrix(map.jacobian(map.start()))
                                .colPivHouseholderQr()
                                .solve(Eigen::VectorXd(wanted.reshaped<Eigen::RowMajor>()));
  EXPECT_LT((map.nodes(y) - before - wanted).norm(), 1e-12);
}

TEST(PapersFormulation, IsRepeatedByARestart) {
  for (const auto& [name, overrides] :
       {std::pair("burgers.toml", one_node()), {"cylinder_paper.toml", {}}}) {
    const Scratch folder;
    jobs::Job first, second;
    first.output = second.restart = folder.path();
    solve(input(name), overrides + Overrides{"solver.max_iterations=5"}, first);
    const Solved whole = solve(input(name), overrides),
                 resumed = solve(input(name), overrides, second);
    ASSERT_CONVERGED(resumed);
    EXPECT_EQ(resumed.result.iterations, whole.result.iterations) << name;
    EXPECT_EQ(resumed.measures.errors, whole.measures.errors) << name;
  }
}

}  // namespace
}  // namespace rankine::test
