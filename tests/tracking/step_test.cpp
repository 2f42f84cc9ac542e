#include <gtest/gtest.h>

#include "optimize/sqp.hpp"
#include "support/cases.hpp"
#include "tracking/tracking_problem.hpp"
#include "traffic.hpp"

namespace rankine::tracking {
namespace {

TEST(SqpStep, AllocatesNothingAndCopiesOnlyNodes) {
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
  const kernels::Traffic traffic = kernels::count_traffic(step);
  EXPECT_EQ(traffic.allocations, 0);
  EXPECT_GT(traffic.launches, 20);
  // The nodes of each trial, their Jacobian both ways, and the weights.
  const double nodes = 8.0 * (problem.variables() - problem.constraints());
  EXPECT_GT(traffic.bytes_copied, nodes);
  EXPECT_LT(traffic.bytes_copied, 12 * nodes);
  // The motion of each trial, and sums.
  EXPECT_GT(traffic.bytes_downloaded, nodes);
  EXPECT_LT(traffic.bytes_downloaded, 12 * nodes);
  EXPECT_GT(traffic.fences, 5);
}

}  // namespace
}  // namespace rankine::tracking
