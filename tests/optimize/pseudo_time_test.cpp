#include "optimize/pseudo_time.hpp"

#include <gtest/gtest.h>

#include <random>

namespace rankine::optimize {
namespace {

using Array = Eigen::ArrayXd;

/// atan(u − goal) = offset in each cell of a row. Newton's method diverges from 1.4 away.
struct Arctangents final : Evolution {
  Array goal, current, step, trial, earlier, inertia;
  double offset = 0, floor = -HUGE_VAL;
  Neighbours beside;

  explicit Arctangents(const Array& goals)
      : goal(goals), current(Array::Zero(goals.size())), beside(goals.size()) {
    for (int e = 1; e < goal.size(); ++e) {
      beside[e].push_back(e - 1);
      beside[e - 1].push_back(e);
    }
  }
  Array r(const Array& u) const { return (u - goal).atan() - offset; }
  Array slope() const { return inertia + 1 / (1 + (current - goal).square()); }
  Array defect() const { return inertia * (trial - current) + r(trial); }
  Trial judge() const {
    if ((trial < floor).any()) return {};
    return {defect().abs(), (trial - current).abs()};
  }

  const Neighbours& neighbours() const override { return beside; }
  Array residuals() const override { return r(current).abs(); }
  double residual_norm() const override { return r(current).matrix().norm(); }
  bool aim(const Array& courant) override {
    inertia = 1 / courant;
    step = -r(current) / slope();
    return true;
  }
  Trial try_length(double length) override {
    trial = current + length * step;
    return judge();
  }
  Trial correct() override {
    earlier = trial;
    trial -= defect() / slope();
    return judge();
  }
  void take_back_correction() override { trial = earlier; }
  void accept() override { current = trial; }
};

TEST(PseudoTime, ConvergesFromWhereNewtonsMethodDiverges) {
  std::mt19937 random(4);
  std::uniform_real_distribution<double> draw(-30, 30);
  for (int trial = 0; trial < 100; ++trial) {
    Arctangents problem(Array::NullaryExpr(12, [&] { return draw(random); }));
    const double courant = trial % 2 == 0 ? 1 : 1e10;
    ASSERT_TRUE(march(problem, {courant, 1e-12, 200}, [] { return true; })) << trial;
    EXPECT_LT((problem.current - problem.goal).abs().maxCoeff(), 1e-11);
  }
}

TEST(PseudoTime, FailsWithNoAdmissibleSolution) {
  Arctangents problem(Array::Constant(5, -3));
  problem.floor = -2;
  EXPECT_FALSE(march(problem, {1, 1e-10, 200}, [&] {
    EXPECT_GE(problem.current.minCoeff(), problem.floor);
    return true;
  }));
}

TEST(PseudoTime, GivesUpSoonOnAStateThatNeverSettles) {
  Arctangents problem(Array::Zero(5));
  problem.offset = 3;
  int steps = 0;
  EXPECT_FALSE(march(problem, {1, 1e-10, 200, 0, 6}, [&] { return ++steps > 0; }));
  EXPECT_LE(steps, 13);
}

}  // namespace
}  // namespace rankine::optimize
