// What follows a failed round.
#include "driver/fallback.hpp"

#include <gmock/gmock.h>

#include "support/cases.hpp"

namespace rankine::driver {
namespace {

using namespace tracking;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

Settings for_gas() {
  Settings settings;
  settings.can_cut = settings.from_waves = true;
  return settings;
}

/// The starts that follow if each fails in the same way.
std::vector<Start> walk(const Settings& settings, Progress progress, const Failure& failure = {}) {
  std::vector<Start> starts;
  while (starts.size() < 10) {
    progress.cut = settings.from_waves || (settings.can_cut && progress.attempt > 0);
    const Start next = next_start(settings, progress, failure);
    if (next == Start::none) break;
    starts.push_back(next);
    progress.continued = false;
    progress.attempt += next == Start::finer ? 1 : 0;
    progress.mixes = progress.mixes || next == Start::mixing;
    progress.captured = next == Start::captured;
  }
  return starts;
}

TEST(Fallback, CapturesWhatItCannotTrackAndCutsTwiceForABowShock) {
  const Failure blunt{"", Failure::Kind::of_mesh, true};
  Progress progress;
  EXPECT_THAT(walk(for_gas(), progress), ElementsAre(Start::captured));
  EXPECT_THAT(walk(for_gas(), progress, blunt), ElementsAre(Start::finer, Start::captured));
  Failure flawed{""};
  flawed.is_steady = true;
  EXPECT_THAT(walk(for_gas(), progress, flawed), ElementsAre(Start::finer, Start::captured));
  progress.viscous = true;
  EXPECT_THAT(walk(for_gas(), progress, blunt), ElementsAre(Start::captured));
}

TEST(Fallback, DampsShearLayersOnceAndCutsAgainForAMissedWave) {
  EXPECT_THAT(walk(for_gas(), {}, {"", Failure::Kind::of_mesh, false, true}),
              ElementsAre(Start::mixing, Start::captured));
  EXPECT_THAT(walk(for_gas(), {}, {"", Failure::Kind::poor_answer, false, true}),
              ElementsAre(Start::finer, Start::captured));
}

TEST(Fallback, BeginsAfreshAfterAContinuation) {
  Progress progress;
  progress.continued = true;
  EXPECT_THAT(walk(for_gas(), progress), ElementsAre(Start::as_asked, Start::captured));
}

TEST(Fallback, CutsTetrahedraTwiceAndCapturesOnlyInviscidFlowOnThem) {
  Progress progress;
  progress.mesh.dimension = 3;
  EXPECT_THAT(walk(for_gas(), progress), ElementsAre(Start::finer, Start::captured));
  progress.viscous = true;
  EXPECT_THAT(walk(for_gas(), progress), IsEmpty());
}

TEST(Fallback, StartsOnceMoreForAnotherLawAndNeverOnAFixedMesh) {
  Settings settings;
  EXPECT_THAT(walk(settings, {}), ElementsAre(Start::finer));
  settings.tracking = false;
  EXPECT_THAT(walk(settings, {}), IsEmpty());
}

// An earlier answer must outlive a finer mesh that has none.
TEST(Fallback, GoesBackToTheAnswerBeforeARefinement) {
  const test::Solved first = test::solve(test::input("cylinder.toml"), {"discretization.degree=2"});
  ASSERT_CONVERGED(first);
  Progress progress = first.result;
  progress.solved = progress.mesh;
  progress.phase = Phase::finish;
  for (mesh::Cell& cell : progress.mesh.cells) cell.field.col(0).setConstant(-1);
  std::vector<std::string> said;
  Observer observer;
  observer.notice = [&](const std::string& text) { said.push_back(text); };
  const Result result = solve(first.setup.model, progress, first.setup.settings, observer);
  ASSERT_TRUE(result.converged) << result.failure;
  EXPECT_THAT(said, Contains(HasSubstr("going back to the last solution")));
  EXPECT_EQ(result.error_estimate, first.result.error_estimate);
}

}  // namespace
}  // namespace rankine::driver
