#include <gtest/gtest.h>

#include <utility>

#include "optimize/sqp.hpp"
#include "support/cases.hpp"
#include "tracking/run.hpp"
#include "tracking/tracking_problem.hpp"
#include "traffic.hpp"
#include "work_group.hpp"

namespace rankine::tracking {
namespace {

TEST(SqpStep, AllocatesNothingAndCopiesOnlyWeightsAndSums) {
  const test::Solved run = test::solve(test::input("cylinder.toml"), {"solver.max_iterations=9"});
  const mesh::Mesh& mesh = run.result.mesh;
  ASSERT_GE(mesh.degree, 2);
  TrackingProblem problem(run.setup.model, mesh, mesh::Freedom::all, {});
  optimize::SqpState state;
  state.regularization = 1e-4;
  const auto step = [&] {
    problem.set_distortion_weight(1e-2);
    EXPECT_GT(optimize::sqp_step(problem, state).length, 0);
  };
  EXPECT_GT(kernels::count_traffic(step).allocations, 0);  // The callbacks work.
  for (int k = 0; k < 3; ++k) step();                      // Until GMRES has been needed.
  // In this style each sum is a reduction that the callbacks see.
  const bool style = std::exchange(kernels::gpu_style(), true);
  const kernels::Traffic traffic = kernels::count_traffic(step);
  kernels::gpu_style() = style;
  EXPECT_EQ(traffic.allocations, 0);
  EXPECT_GT(traffic.launches, 20);
  // Three weights for each cell, and whether the factors exist.
  EXPECT_NEAR(traffic.bytes_copied + traffic.bytes_downloaded, 3 * 8 * mesh.size(), 8);
  EXPECT_GT(traffic.fences, 5);
}

TEST(SqpStep, LeavesTheSolutionOnTheDeviceWithinAStage) {
  const test::Solved solved =
      test::solve(test::input("cylinder.toml"), {"solver.max_iterations=9"});
  const auto downloaded = [&](int steps) {
    const Observer observer;
    tracking::Run run{solved.setup.model, solved.setup.settings, observer, solved.result,
                      solved.result.iterations + steps};
    run.progress.stage = {};
    const double bytes = kernels::count_traffic([&] { track_aligned(run); }).bytes_downloaded;
    EXPECT_EQ(run.progress.stage.steps, steps);
    return bytes;
  };
  const mesh::Mesh& mesh = solved.result.mesh;
  const double solution = 8.0 * mesh.size() * static_cast<double>(mesh.cells[0].field.size());
  EXPECT_GT(downloaded(1), solution);  // At the end.
  EXPECT_LT(downloaded(2) - downloaded(1), solution / 2);
}

}  // namespace
}  // namespace rankine::tracking
