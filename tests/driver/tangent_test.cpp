// A point of a polar starts along the tangent of its neighbour, and ends where a fresh start would.
#include "driver/tangent.hpp"

#include <gmock/gmock.h>

#include "formats/checkpoint.hpp"
#include "support/cases.hpp"
#include "tracking/assessment.hpp"

namespace rankine::test {
namespace {

using Keys = std::vector<std::string>;

/// The solution for `after`, from that for `before`. It must not give that start up.
Solved go_on(const std::filesystem::path& file, const Keys& before, const Keys& after) {
  const Solved first = solve(file, before);
  jobs::Job job;
  job.neighbour = formats::encode_checkpoint(first.setup, first.result, {});
  job.neighbour_model = first.setup.model;
  Solved next = solve(file, after, job);
  EXPECT_TRUE(next.result.converged && next.result.continued) << next.result.failure;
  return next;
}

TEST(Tangent, LeavesAResidualOfSecondOrder) {
  const Solved first = solve(input("cylinder.toml"));
  const auto residual_at = [&](const char* mach) {
    const post::Setup setup = load(input("cylinder.toml"), {mach});
    tracking::Progress progress =
        formats::decode_checkpoint(formats::encode_checkpoint(first.setup, first.result, {}), setup)
            .progress;
    driver::follow_tangent(first.setup.model, setup.model, setup.settings, progress);
    return tracking::assess(setup.model, progress.mesh).residual_norm;
  };
  EXPECT_NEAR(residual_at("freestream.mach=2.04") / residual_at("freestream.mach=2.02"), 4, 0.5);
}

TEST(Tangent, ServesAnAxisymmetricFlow) {
  const Keys after = {"freestream.mach=3.25"};
  const post::Figure drag =
      go_on(input("sphere_axisymmetric.toml"), {"freestream.mach=3"}, after).figure("drag");
  const post::Figure fresh = solve(input("sphere_axisymmetric.toml"), after).figure("drag");
  EXPECT_NEAR(drag.value, fresh.value, drag.bar.value_or(0) + fresh.bar.value_or(0));
}

TEST(Tangent, ServesAHeatedNose) {
  const Keys after = {"freestream.mach=5.3"};
  const auto heat = [](const Solved& run) { return run.measures.loads.at("body").heat; };
  EXPECT_NEAR(
      heat(go_on(input("heating.toml"), {}, after)) / heat(solve(input("heating.toml"), after)), 1,
      2e-3);
}

// Dennis and Chang's drags at Re = 20 and 40 go as the power -0.43, and less steeply near 40.
TEST(Tangent, KeepsTheMeshAndTheViscosityOfASmoothWake) {
  const Solved run = go_on(hard("laminar_cylinder"), {"discretization.degree=2"},
                           {"discretization.degree=2", "freestream.reynolds=36"});
  EXPECT_NEAR(run.drag("cylinder"), 1.56 * std::pow(36.0 / 40, -0.4), 0.02);
}

}  // namespace
}  // namespace rankine::test
