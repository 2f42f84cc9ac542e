#include <gmock/gmock.h>

#include <rankine/rankine.hpp>

#include "support/cases.hpp"

namespace rankine {
namespace {

TEST(Api, LoadsChangesSolvesAndSamples) {
  const Case wedge = Case::load(test::input("wedge.toml"));
  int steps = 0;
  SolveOptions options;
  options.progress = [&](const Iteration& step) {
    steps = step.iteration;
    return true;
  };
  const Solution scaled = Case(wedge).set("freestream.pressure", 1e5).solve(options);
  ASSERT_TRUE(scaled.converged());
  EXPECT_THAT(scaled.summary(),
              testing::HasSubstr("\"iterations\": " + std::to_string(steps) + ","));
  EXPECT_NEAR(scaled.sample({0.8, 0.3})[3], 1.7065786040e5, 1e-3);
  EXPECT_NEAR(wedge.solve().sample({0.8, 0.3})[3], 1.7065786040, 1e-8);
  EXPECT_THROW(scaled.sample({5, 5}), InputError);
  EXPECT_THROW(scaled.sample({0.5}), InputError);
}

TEST(Api, BuildsACaseAndStopsWhenAsked) {
  Case step =
      Case::parse("mesh.file = 'sod.geo'\nphysics = { equations = 'advection', velocity = [1, 1] }",
                  test::input(""));
  step.set("boundary.left", "{ type = 'farfield', value = 2 }")
      .set("boundary.right", "{ type = 'farfield', value = -1 }")
      .set("boundary.end", "outflow");
  EXPECT_THROW(step.set("mesh.refine", -1), InputError);
  const Solution solution = step.solve();
  ASSERT_TRUE(solution.converged()) << solution.failure();
  EXPECT_NEAR(solution.sample({0.65 - 1e-7, 0.15})[0], 2, 1e-8);
  EXPECT_NEAR(solution.sample({0.65 + 1e-7, 0.15})[0], -1, 1e-8);

  SolveOptions options;
  options.progress = [](const Iteration& at) { return at.iteration < 2; };
  const Solution stopped = step.solve(options);
  EXPECT_FALSE(stopped.converged());
  EXPECT_EQ(stopped.failure(), "it was interrupted");
}

TEST(Api, TakesArraysAndGivesArrays) {
  // Quadrilaterals over the 10° ramp.
  Mesh mesh{{2, {}}, {4, {}}, {}};
  for (int j = 0; j <= 4; ++j) {
    for (int i = 0; i <= 6; ++i) {
      const double x = 0.25 * i - 0.5, floor = std::max(x, 0.0) * std::tan(M_PI / 18);
      mesh.points.values.insert(mesh.points.values.end(), {x, floor + (1.2 - floor) * j / 4});
      const int n = 7 * j + i;
      const auto add = [&](const char* name, int next) {
        mesh.boundaries[name].columns = 2;
        mesh.boundaries[name].values.insert(mesh.boundaries[name].values.end(), {n, next});
      };
      if (i < 6 && j < 4)
        mesh.cells.values.insert(mesh.cells.values.end(), {n, n + 1, n + 8, n + 7});
      if (i < 6 && j == 0) add(i < 2 ? "floor" : "ramp", n + 1);
      if (i < 6 && j == 4) add("inflow", n + 1);
      if (j < 4 && i % 6 == 0) add(i == 0 ? "inflow" : "outflow", n + 7);
    }
  }
  Case wedge = Case::load(test::input("wedge.toml"));
  const Solution solution = wedge.use_mesh(mesh).solve();
  ASSERT_TRUE(solution.converged());
  const double pressure = 1.7065786040;
  EXPECT_NEAR(solution.probe({2, {0, 1, 0.8, 0.3}}).values.at("pressure")(1), pressure, 1e-8);
  EXPECT_NEAR(solution.forces().at("ramp").value[1], 1 - pressure, 1e-8);
  EXPECT_NEAR(solution.coefficients().at("lift"), (1 - pressure) / 2.8, 1e-8);
  EXPECT_THAT(solution.walls().at("ramp").values.at("pressure_coefficient").values,
              testing::Each(testing::DoubleNear((pressure - 1) / 2.8, 1e-8)));
  const Samples shock = solution.shocks(), field = solution.fields();
  ASSERT_GT(shock.cells.rows(), 3U);
  for (size_t k = 0; k < shock.points.rows(); ++k)
    EXPECT_NEAR(shock.points(k, 1), shock.points(k, 0) * std::tan(39.3139318448 * M_PI / 180),
                1e-7);
  double area = 0;
  for (size_t k = 0; k < field.cells.rows(); ++k) {
    const auto edge = [&](size_t to, size_t c) {
      return field.points(field.cells(k, to), c) - field.points(field.cells(k, 0), c);
    };
    area += (edge(1, 0) * edge(2, 1) - edge(1, 1) * edge(2, 0)) / 2;
  }
  EXPECT_NEAR(area, 1.8 - std::tan(M_PI / 18) / 2, 1e-9);
  EXPECT_EQ(field.values.at("velocity").rows(), field.points.rows());

  mesh.cells.values[0] = -1;
  EXPECT_THROW(wedge.use_mesh(mesh).solve(), InputError);
  mesh.cells.columns = 7;
  EXPECT_THROW(wedge.use_mesh(mesh), InputError);
}

TEST(Api, StartsFromAnEarlierSolution) {
  Case cylinder = Case::load(test::input("cylinder.toml"));
  SolveOptions options;
  std::string notices;
  options.notice = [&](const std::string& text) { notices += text; };
  options.start = cylinder.set("freestream.mach", 2.9).solve();
  const Solution near = cylinder.set("freestream.mach", 3).solve(options);
  ASSERT_TRUE(near.converged());
  EXPECT_NEAR(near.sample({-1, 0})[3] / 12.06096470, 1, 2e-4);
  EXPECT_THAT(notices, testing::Not(testing::HasSubstr("elements along")));  // No new precursor.

  EXPECT_TRUE(Case::load(test::input("wedge.toml")).solve(options).converged());
  EXPECT_THAT(notices,
              testing::HasSubstr("starting afresh, since the earlier solution is of another mesh"));
}

}  // namespace
}  // namespace rankine
