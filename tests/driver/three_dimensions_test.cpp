#include <gmock/gmock.h>

#include "formats/checkpoint.hpp"
#include "formats/tables.hpp"
#include "mesh/geometry.hpp"
#include "rankine/error.hpp"
#include "support/cases.hpp"
#include "support/fixtures.hpp"

namespace rankine::test {
namespace {

using testing::HasSubstr;

TEST(Wedge3d, IsExactFromSeveralMeshes) {
  for (const char* mesh : {"mesh.size_factor=1", "mesh.size_factor=0.85", "mesh.elements=260",
                           "discretization.geometry_degree=1", "tracking.start=first_order"}) {
    const Solved run = solve(input("wedge_3d.toml"), {mesh});
    ASSERT_CONVERGED(run);
    EXPECT_NEAR(run.measures.probes[0][4], 1, 1e-8);
    EXPECT_NEAR(run.measures.probes[1][4], 1.7065786040, 1e-8);
    EXPECT_NEAR(run.measures.probes[1][0], 1.4584256129, 1e-8);
    ASSERT_GE(run.shock.size(), 8U);
    for (const Row& x : run.shock_nodes())
      EXPECT_NEAR(x[1], x[0] * std::tan(39.3139318448 * M_PI / 180), 1e-8);
    const Row force = 0.6 * 0.7065786040 * row({std::tan(10 * M_PI / 180), -1, 0});
    EXPECT_LT((run.measures.loads.at("ramp").force - force).norm(), 1e-8);
  }
}

TEST(Wedge3d, IsExactWhenItsShockLayerIsThinnerThanAnElement) {
  const Solved run = solve(input("wedge_3d.toml"), {"mesh.size_factor=0.9", "freestream.mach=5",
                                                    "output.probes=[[0.9, 0.2, 0.3]]"});
  ASSERT_CONVERGED(run);
  EXPECT_NEAR(run.measures.probes[0][4], 3.0436732752, 1e-8);
}

TEST(Wedge3d, FailsIfItsShockIsNotTracked) {
  const Solved run =
      solve(input("wedge_3d.toml"), {"tracking.enabled=false", "freestream.mach=2.5"});
  EXPECT_THAT(run.result.failure, HasSubstr("untracked shock"));
}

TEST(Wedge3d, IsRepeatedByRestartsAndSurvivesDamagedOnes) {
  const Scratch folder;
  const Solved whole = solve(input("wedge_3d.toml"));
  ASSERT_GT(whole.result.iterations, 1);
  jobs::Job job;
  job.output = folder.path();
  Solved part = solve(input("wedge_3d.toml"), {"solver.max_iterations=1"}, job);
  const std::string good = formats::read_file(folder.path() / "checkpoint", "checkpoint");
  job.restart = folder.path();
  for (int k = 0; k < 30 && !part.result.converged; ++k)
    part = solve(input("wedge_3d.toml"), {"solver.max_iterations=1"}, job);
  EXPECT_EQ(formats::history_csv(part.history), formats::history_csv(whole.history));

  std::mt19937 random(5);
  int refused = 0;
  for (int trial = 0; trial < 100; ++trial) {
    std::string payload = good.substr(good.find('\n') + 1);
    // The patches lie near the end.
    payload[payload.size() - 1 - random() % 12000] = static_cast<char>(random());
    try {
      formats::decode_checkpoint(formats::seal_checkpoint(payload), whole.setup);
    } catch (const InputError&) {
      ++refused;
    }
  }
  EXPECT_GT(refused, 10);
}

constexpr const char* block = R"toml(
  mesh = { box = [[0, 0, 0], [1, 1, 1]], elements = 162 }
  physics = { equations = "advection", velocity = [1, 0.6, 0] }
  exact.value = "y > 0.6 * x ? 2 : 1"
  discretization.degree = 1
  [boundary]
  left = { type = "farfield", value = 2 }
  bottom = { type = "farfield", value = 1 }
  right = "outflow"
  top = "outflow"
  back = "outflow"
  front = "outflow")toml";

TEST(Advection3d, TracksAPlaneFromAnEdgeOfABlock) {
  const Scratch folder;
  const Solved run = solve(folder.write("block.toml", block));
  ASSERT_CONVERGED(run);
  EXPECT_LT(run.error("l1"), 1e-8);
}

TEST(Advection3d, HasOrderPPlusOne) {
  const Scratch folder;
  std::vector<std::string> smooth = {"physics.velocity=[1, 0.65, 0.3]",
                                     "exact.value='sin(2 * y - 1.6 * x + z)'",
                                     "tracking.enabled=false", "tracking.capture=true"};
  for (const std::string side : {"left", "bottom", "back"})
    smooth.push_back("boundary." + side + "={type='farfield', value='sin(2 * y - 1.6 * x + z)'}");
  for (int p = 1; p <= 3; ++p) {
    const auto [order, error] =
        order_and_error(folder.write("block.toml", block), smooth, p, 48, 384);
    EXPECT_GT(order, p + 0.7) << "p = " << p;
    EXPECT_LT(error, 0.2 * std::pow(0.1, p)) << "p = " << p;
  }
}

TEST(Definitions, MayUseZAndAreBlamedForTheirOwnFaults) {
  EXPECT_EQ(refusal(input("wedge_3d.toml"), {"define.a='2 * z'"}), "accepted");
  EXPECT_THAT(refusal(input("wedge_3d.toml"), {"define.a=b", "define.b='1 +'"}),
              HasSubstr("'define.b'"));
}

TEST(ThreeDimensions, RefuseWhatTheyDoNotHave) {
  for (const std::string setting :
       {"discretization.degree=4", "discretization.geometry_degree=4", "physics.area=1",
        "physics.axisymmetric=true", "physics.spacetime=true", "physics.source=[0,0,0,0,0]",
        "tracking.objective=deviation", "tracking.parametrization=elasticity",
        "output.probes=[[0.0, 0.5]]"})
    EXPECT_THAT(refusal(input("wedge_3d.toml"), {setting}),
                HasSubstr(setting.substr(0, setting.find('='))));
}

// A cone of still gas would fit this mesh with a smaller residual, and stand off 30% further.
TEST(Sphere, StandsOffRightlyOnCoarseTetrahedra) {
  for (const char* start : {"tracking.start=waves", "tracking.start=first_order"}) {
    const Solved run =
        solve(input("sphere.toml"), {"mesh.size_factor=1.6", "discretization.degree=1", start});
    ASSERT_CONVERGED(run);
    EXPECT_LT(run.error("enthalpy"), 2e-3) << start;
    EXPECT_NEAR(run.measures.stand_off.value_or(0) / 0.3493137, 1, 0.02) << start;
  }
}

TEST(Sphere, IsRepeatedByARestartWhileItSeeksItsShock) {
  const Scratch folder;
  const auto steps = [&](int count, const jobs::Job& job) {
    return solve(input("sphere.toml"),
                 {"mesh.size_factor=1.9", "tracking.start=first_order",
                  "solver.max_iterations=" + std::to_string(count)},
                 job);
  };
  const Solved whole = steps(8, {});
  jobs::Job job;
  job.output = folder.path();
  steps(4, job);
  job.restart = folder.path();
  EXPECT_EQ(formats::history_csv(steps(4, job).history), formats::history_csv(whole.history));
}

TEST(Validation, SphereIsRightFromOtherMeshesAndAtOtherMachNumbers) {
  for (const auto& [size, mach, stand_off] :
       {std::tuple("1.4", "2", 0.3493137), {"1.5", "3", 0.2149267}, {"1.5", "5", 0.1578832}}) {
    const Solved run = solve(input("sphere.toml"), {std::string("mesh.size_factor=") + size,
                                                    std::string("freestream.mach=") + mach});
    ASSERT_CONVERGED(run);
    EXPECT_LT(run.error("stagnation_pressure"), 2e-3) << "Mach " << mach;
    EXPECT_NEAR(run.measures.stand_off.value_or(0) / stand_off, 1, 5e-3) << "Mach " << mach;
  }
}

}  // namespace
}  // namespace rankine::test
