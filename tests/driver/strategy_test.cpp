// Walks the strategies through every recovery, with no solve.
#include "driver/strategy.hpp"

#include <gmock/gmock.h>

#include <random>

namespace rankine::driver {
namespace {

using namespace tracking;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;

Situation at_degree(int degree) {
  Situation now;
  now.degree = degree;
  now.elements = 100;
  now.nodes = 600;
  now.estimate = 1e-6;
  return now;
}

/// Changes the counters as the driver does.
void count(const Settings& settings, const Action& action, Situation& now) {
  if (action.move == Move::retry_locally) ++now.local_retries;
  if (action.move == Move::refine_round || action.move == Move::refine_for_error) ++now.refinements;
  if (action.move == Move::refine_uniformly) ++now.level;
  if (action.move == Move::enter_degree) now.degree = action.degree;
  if (action.move == Move::refine_for_error || action.move == Move::cut_again)
    now.earlier_estimate = now.estimate;
  if (action.move == Move::start_again || action.move == Move::cut_again) {
    now.local_retries = now.refinements = 0;
    now.cut = settings.from_waves && ++now.attempt < 2;
    now.attempt += settings.from_waves ? 0 : 1;
  }
}

/// The moves that follow if every phase ends in the same way.
std::vector<Move> walk(const Settings& settings, Situation now, Outcome outcome) {
  std::vector<Move> moves;
  do {
    const Action action = choose_strategy(settings)(settings, now, outcome);
    count(settings, action, now);
    moves.push_back(action.move);
  } while (moves.back() != Move::fail && moves.back() != Move::accept &&
           moves.back() != Move::capture && moves.size() < 200);
  return moves;
}

std::vector<Move> without_repeats(std::vector<Move> moves) {
  moves.erase(std::unique(moves.begin(), moves.end()), moves.end());
  return moves;
}

TEST(Strategy, RaisesTheDegreeAndThenFinishes) {
  const Settings settings;
  EXPECT_EQ(standard_strategy(settings, at_degree(1), Outcome::settled).degree, 2);
  EXPECT_EQ(standard_strategy(settings, at_degree(2), Outcome::settled).move, Move::finish);
  EXPECT_EQ(standard_strategy(settings, at_degree(2), Outcome::solved).move, Move::accept);
}

TEST(Strategy, CapturesWhatItCannotTrackAndCutsTwiceForABowShock) {
  Settings settings;
  settings.from_waves = true;
  Situation now = at_degree(2);
  now.cut = true;
  EXPECT_THAT(walk(settings, now, Outcome::unsolved), ElementsAre(Move::capture));
  now.pitot_error = 1e-4;
  EXPECT_THAT(walk(settings, now, Outcome::unsolved),
              ElementsAre(Move::start_again, Move::capture));
  now.viscous = true;
  EXPECT_EQ(viscous_strategy(settings, now, Outcome::unsolved).move, Move::capture);
}

TEST(Strategy, GivesUpSoonOnTetrahedra) {
  Settings settings;
  settings.from_waves = true;
  Situation now = at_degree(2);
  now.dimension = 3;
  now.cut = true;
  EXPECT_THAT(without_repeats(walk(settings, now, Outcome::unsolved)),
              ElementsAre(Move::start_again, Move::fail));
  now.steps = 24;
  EXPECT_THAT(walk(settings, now, Outcome::unsolved), ElementsAre(Move::fail));
  now.pitot_error = 3e-3;
  EXPECT_THAT(walk(settings, now, Outcome::solved), ElementsAre(Move::cut_again, Move::accept));
}

TEST(Strategy, AContinuedSolutionMeetsTheStandardOrStartsAfresh) {
  const Settings settings;
  Situation now = at_degree(2);
  now.cut = now.continued = true;
  now.standard = {1e-3, 2};
  now.estimate = 2e-3;
  now.captured = 2;
  const auto move = [&](Outcome outcome) { return standard_strategy(settings, now, outcome).move; };
  EXPECT_EQ(move(Outcome::settled), Move::finish);
  EXPECT_EQ(move(Outcome::solved), Move::accept);
  EXPECT_EQ(move(Outcome::interrupted), Move::fail);
  for (const Outcome outcome : {Outcome::stuck, Outcome::unsolved})
    EXPECT_EQ(move(outcome), Move::start_afresh);
  now.captured = 3;
  EXPECT_EQ(move(Outcome::solved), Move::start_afresh);
  now.captured = 0;
  now.estimate = 5e-3;
  EXPECT_EQ(move(Outcome::solved), Move::start_afresh);
}

TEST(Strategy, KeepsASolutionWithManyCapturedElementsToGoBackTo) {
  Settings settings;
  settings.from_waves = true;
  Situation now = at_degree(2);
  now.cut = true;
  now.captured = 30;
  EXPECT_THAT(walk(settings, now, Outcome::solved), ElementsAre(Move::capture));
  now.pitot_error = 1e-4;
  EXPECT_THAT(walk(settings, now, Outcome::solved), ElementsAre(Move::cut_again, Move::accept));
  count(settings, {Move::cut_again}, now);
  const Action action = standard_strategy(settings, now, Outcome::invalid_mesh);
  EXPECT_EQ(action.move, Move::accept);
  EXPECT_THAT(action.going_back, HasSubstr("going back"));
}

TEST(Strategy, RefinesASecondCutThatIsNoBetterThanTheFirst) {
  Situation now = at_degree(2);
  now.cut = true;
  now.attempt = 1;
  now.estimate = now.earlier_estimate = 2e-3;
  EXPECT_EQ(standard_strategy({}, now, Outcome::solved).move, Move::refine_for_error);
  now.refinements = 1;
  EXPECT_EQ(standard_strategy({}, now, Outcome::solved).move, Move::accept);
}

TEST(Strategy, DoesNotRetryAMistakeInTheCase) {
  Situation now = at_degree(1);
  now.wrong = "a shock reaches the inflow";
  const Action action = standard_strategy({}, now, Outcome::misposed);
  EXPECT_EQ(action.move, Move::fail);
  EXPECT_EQ(action.reason, now.wrong);
}

TEST(Strategy, OfThePaperNeverEditsTheMeshAndOfAFixedMeshNeverRetries) {
  Settings settings;
  settings.objective = Objective::deviation;
  EXPECT_THAT(without_repeats(walk(settings, at_degree(2), Outcome::stuck)),
              ElementsAre(Move::start_again, Move::fail));
  settings.tracking = false;
  EXPECT_THAT(walk(settings, at_degree(2), Outcome::unsolved), ElementsAre(Move::fail));
}

TEST(Strategy, GivesUpPlanesThatDoNotFit) {
  Situation now = at_degree(1);
  now.dimension = 3;
  now.finding_shocks = now.plane_shocks = true;
  EXPECT_EQ(standard_strategy({}, now, Outcome::settled).move, Move::seek_curved_shocks);
  now.stage_gain = 1e-3;
  EXPECT_EQ(standard_strategy({}, now, Outcome::settled).move, Move::enter_degree);
}

TEST(Strategy, FailsOnAToleranceThatWasAskedForAndAcceptsWithout) {
  Settings settings;
  Situation now = at_degree(2);
  now.estimate = 1e-2;
  EXPECT_THAT(walk(settings, now, Outcome::solved),
              ElementsAre(Move::refine_for_error, Move::accept));
  settings.tolerance = 1e-3;
  EXPECT_THAT(without_repeats(walk(settings, now, Outcome::solved)),
              ElementsAre(Move::refine_for_error, Move::fail));
}

TEST(Strategy, RefinesTwiceForTheStagnationPressure) {
  Situation now = at_degree(2);
  now.cut = true;
  now.pitot_error = 3e-3;
  EXPECT_THAT(walk({}, now, Outcome::solved),
              ElementsAre(Move::refine_for_error, Move::refine_for_error, Move::accept));
}

TEST(Strategy, AlwaysEndsAndNeverAcceptsAFault) {
  std::mt19937 random(12);
  const auto coin = [&] { return random() % 2 == 0; };
  for (int trial = 0; trial < 2000; ++trial) {
    Settings settings;
    settings.tracking = random() % 4 != 0;
    settings.objective = random() % 4 == 0 ? Objective::deviation : Objective::enriched_residual;
    settings.from_waves = settings.edits_mesh() && coin();
    settings.levels = static_cast<int>(random() % 2);
    Situation now = at_degree(2);
    now.dimension = 3 - static_cast<int>(random() % (settings.from_waves ? 2 : 3));
    now.cut = settings.from_waves;
    const std::array outcomes = {Outcome::stuck, Outcome::unsolved, Outcome::invalid_mesh,
                                 Outcome::solved};
    const Outcome outcome = outcomes[random() % outcomes.size()];
    now.unphysical = outcome == Outcome::solved && coin() ? 1 : 0;
    if (outcome == Outcome::solved && now.unphysical == 0) now.wrong = "a cone of still gas";
    const std::vector<Move> moves = walk(settings, now, outcome);
    ASSERT_THAT(moves, Each(testing::Ne(Move::accept))) << trial;
    ASSERT_EQ(moves.back(), now.cut && now.dimension == 2 ? Move::capture : Move::fail) << trial;
  }
}

}  // namespace
}  // namespace rankine::driver
