#include "formats/checkpoint.hpp"

#include <gmock/gmock.h>

#include <random>

#include "formats/tables.hpp"
#include "rankine/error.hpp"
#include "support/cases.hpp"
#include "support/fixtures.hpp"

namespace rankine::test {
namespace {

using testing::HasSubstr;

class Restart : public testing::Test {
 protected:
  Scratch folder;

  Solved first(const char* name, const std::vector<std::string>& overrides) {
    jobs::Job job;
    job.output = folder.path();
    return solve(input(name), overrides, job);
  }
  Solved again(const char* name, const std::vector<std::string>& overrides) {
    jobs::Job job;
    job.restart = job.output = folder.path();
    return solve(input(name), overrides, job);
  }
  std::string bytes() const {
    return formats::read_file(folder.path() / "checkpoint", "checkpoint");
  }
};

std::string complaint(const std::string& bytes, const post::Setup& setup) {
  try {
    formats::decode_checkpoint(bytes, setup);
    return "accepted";
  } catch (const InputError& error) {
    return error.what();
  }
}

TEST_F(Restart, RepeatsAnUninterruptedRunExactly) {
  for (const char* name : {"cylinder.toml", "burgers_spacetime.toml"}) {
    const Solved whole = solve(input(name), {"discretization.degree=2"});
    const std::vector<std::string> few = {"discretization.degree=2", "solver.max_iterations=7"};
    Solved part = first(name, few);
    EXPECT_FALSE(part.result.converged);
    for (int k = 0; k < 30 && !part.result.converged; ++k) part = again(name, few);
    EXPECT_EQ(formats::history_csv(part.history), formats::history_csv(whole.history));
    ASSERT_EQ(part.result.mesh.size(), whole.result.mesh.size());
    for (int e = 0; e < whole.result.mesh.size(); ++e) {
      ASSERT_EQ(part.result.mesh.cells[e].field, whole.result.mesh.cells[e].field);
    }
  }
}

TEST_F(Restart, RaisesTheDegreeAndChangesTheMachNumber) {
  const int steps = first("cylinder.toml", {"discretization.degree=2"}).result.iterations;
  const Solved raised = again("cylinder.toml", {});
  ASSERT_TRUE(raised.result.converged);
  EXPECT_LT(raised.result.iterations, steps);
  EXPECT_NEAR(raised.measures.stand_off.value_or(0), 1.328411, 2e-4);
  for (const char* mach : {"2.1", "2.8", "3"}) {
    const Solved changed =
        again("cylinder.toml", {"discretization.degree=2", std::string("freestream.mach=") + mach});
    ASSERT_TRUE(changed.result.converged) << mach;
    EXPECT_LT(changed.error("stagnation_pressure"), 1e-2) << mach;
  }
  const Solved last = again("cylinder.toml", {"discretization.degree=2", "freestream.mach=3"});
  EXPECT_NEAR(last.measures.stand_off.value_or(0) / 0.6981187, 1, 3e-3);
}

TEST_F(Restart, SaysWhenItGivesUpItsStart) {
  first("wedge.toml", {});
  std::string said;
  jobs::Job job;
  job.restart = folder.path();
  job.observer.notice = [&](const std::string& text) { said += text; };
  ASSERT_CONVERGED(solve(input("wedge.toml"), {}, job));
  EXPECT_THAT(said, testing::Not(HasSubstr("afresh")));
  ASSERT_CONVERGED(solve(input("wedge.toml"), {"freestream.mach=4"}, job));
  EXPECT_THAT(said, HasSubstr("starting afresh"));
}

TEST(AnAirfoilsCheckpoint, GivesWayToAWiderFarField) {
  const post::Setup setup = load(input("airfoil.toml"));
  const std::string bytes =
      formats::encode_checkpoint(setup, driver::begin(setup.mesh, setup.settings), {});
  const auto with = [&](const char* key) { return load(input("airfoil.toml"), {key}); };
  EXPECT_EQ(formats::decode_checkpoint(bytes, with("accuracy.relative=0.02")).given_up, "");
  EXPECT_THAT(formats::decode_checkpoint(bytes, with("accuracy.relative=1e-3")).given_up,
              HasSubstr("far field"));
  EXPECT_THAT(complaint(bytes, with("mesh.scale=2")), HasSubstr("another mesh"));
}

TEST_F(Restart, RefusesAnotherProblem) {
  first("wedge.toml", {});
  EXPECT_THAT(complaint(bytes(), load(input("reflection.toml"))), HasSubstr("another mesh"));
  EXPECT_THAT(complaint(bytes(), load(input("wedge.toml"), {"mesh.refine=1"})),
              HasSubstr("another mesh"));
  EXPECT_THAT(complaint(bytes(), load(input("sod.toml"))), HasSubstr("space-time euler"));
  EXPECT_THAT(complaint(bytes().replace(19, 1, "7"), load(input("wedge.toml"))),
              HasSubstr("later Rankine"));
}

TEST_F(Restart, FuzzedCheckpointsAreRefusedOrUsable) {
  const std::vector<std::string> small = {"mesh.elements=12", "solver.max_iterations=1"};
  const post::Setup setup = first("wedge.toml", small).setup;
  const std::string good = bytes(), payload = good.substr(good.find('\n') + 1);
  std::mt19937 random(22);
  int accepted = 0;
  for (int trial = 0; trial < 1500; ++trial) {
    std::string damaged = payload;
    char& victim = damaged[random() % damaged.size()];
    victim = static_cast<char>(victim ^ static_cast<int>(1 + random() % 255));
    if (trial % 10 == 0) damaged.resize(random() % damaged.size());
    ASSERT_THAT(complaint(good.substr(0, good.size() - payload.size()) + damaged, setup),
                HasSubstr("checksum"));
    // With the checksum made good, the damage reaches the reader, and what it accepts the solver.
    const std::string sealed = formats::seal_checkpoint(damaged);
    if (complaint(sealed, setup) != "accepted" || ++accepted % 4 != 0) continue;
    const driver::Result result = driver::solve(
        setup.model, formats::decode_checkpoint(sealed, setup).progress, setup.settings, {});
    EXPECT_TRUE(!result.converged || result.residual_norm < 1e-8) << result.residual_norm;
  }
  EXPECT_GT(accepted, 100);
  EXPECT_LT(accepted, 1200);
  EXPECT_THAT(complaint(formats::seal_checkpoint(std::string(1000000, '\x81')), setup),
              HasSubstr("nested"));
}

// Every released format keeps a file in tests/data, which must never be written anew.
TEST_F(Restart, TakesTheFacesOfAScriptFromBeforeTheyWereMended) {
  const auto setup_of = [&](const std::string& radius, const std::string& more) {
    folder.write("a.geo", "SetFactory(\"OpenCASCADE\"); Sphere(1) = {1, 0, 0, " + radius + R"(};
      Box(2) = {-0.3, -1, -1, 1.3, 2, 2};
      BooleanDifference(3) = { Volume{2}; Delete; }{ Volume{1}; Delete; };
      Physical Surface("all") = Surface{:}; Physical Volume("gas") = {3};)" +
                              more);
    return load(folder.write(
        "a.toml", "mesh.file = 'a.geo'\nfreestream.mach = 2\nboundary.all = 'farfield'"));
  };
  const auto store = [](const post::Setup& setup) {
    tracking::Progress progress;
    progress.mesh = setup.mesh;
    progress.mesh.degree = 0;
    for (mesh::Cell& cell : progress.mesh.cells) cell.field = row({1, 0, 0, 0, 2.5});
    progress.initial = progress.mesh;
    return formats::encode_checkpoint(setup, progress, {});
  };
  // A script that names the curvature keeps its own faces.
  const post::Setup before = setup_of("0.1", "Mesh.MeshSizeFromCurvature = 1;"),
                    now = setup_of("0.1", "");
  ASSERT_NE(before.mesh.size(), now.mesh.size());
  const formats::Checkpoint opened = formats::decode_checkpoint(store(before), now);
  EXPECT_EQ(opened.progress.mesh.size(), before.mesh.size());
  EXPECT_EQ(complaint(formats::encode_checkpoint(now, opened.progress, {}), now), "accepted");
  EXPECT_EQ(complaint(store(now), now), "accepted");
  EXPECT_THAT(complaint(store(now), setup_of("0.09", "")), HasSubstr("boundaries differ"));
}

TEST(StoredCheckpoint, Format1StillOpens) {
  jobs::Job job;
  job.restart = input("../tests/data/wedge-format-1.checkpoint");
  const Solved run = solve(input("wedge.toml"), {"mesh.elements=20"}, job);
  ASSERT_TRUE(run.result.converged);
  EXPECT_EQ(run.history[0].phase, "start");
  EXPECT_NEAR(run.at(0.8, 0.3)[3], 1.7065786040, 1e-8);
}

TEST(StoredCheckpoint, Format1KeepsItsWallLayers) {
  jobs::Job job;
  job.restart = input("../tests/data/heating-format-1.checkpoint");
  const Solved run =
      solve(input("heating.toml"), {"discretization.degree=2", "freestream.reynolds=1e4"}, job);
  ASSERT_TRUE(run.result.converged);
  EXPECT_EQ(run.result.mesh.size(), 356);
  // That of a spectral solution.
  EXPECT_NEAR(run.measures.wall_probes.at(1).stanton / 1.8794e-2, 1, 5e-3);
}

// It was written after the first rounds of a captured flow.
TEST(StoredCheckpoint, Format1KeepsItsRound) {
  jobs::Job job;
  job.restart = input("../tests/data/rounds-format-1.checkpoint");
  std::vector<std::string> said;
  job.observer.notice = [&](const std::string& text) { said.push_back(text); };
  const Solved run = solve(hard("laminar_cylinder"), {}, job);
  ASSERT_CONVERGED(run);
  EXPECT_THAT(said.at(0), testing::AllOf(HasSubstr("round "), testing::Not(HasSubstr("round 1:"))));
  EXPECT_NEAR(run.drag("cylinder"), 1.56, 0.01);
}

}  // namespace
}  // namespace rankine::test
