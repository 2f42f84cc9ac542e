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

}  // namespace
}  // namespace rankine
