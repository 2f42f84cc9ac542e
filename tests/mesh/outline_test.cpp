#include "mesh/outline.hpp"

#include <gtest/gtest.h>

#include <random>

namespace rankine::mesh {
namespace {

// A plate, a ramp, an arc that leaves the ramp smoothly, and three lines back to the start.
TEST(Outline, FindsCornersAndFollowsCurvesAtAnySpacingAndPrecision) {
  std::mt19937 random(34);
  const auto draw = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  for (int trial = 0; trial < 40; ++trial) {
    const double angle = draw(0.02, 0.6), radius = draw(0.5, 2),
                 digit = trial % 2 == 0 ? 1e-6 : 1e-15;
    const Eigen::RowVector2d knee(std::cos(angle), std::sin(angle)),
        centre = knee + radius * Eigen::RowVector2d(knee[1], -knee[0]);
    const auto on_arc = [&](double t) -> Row {
      return centre + radius * Eigen::RowVector2d(std::sin(t - angle), std::cos(t - angle));
    };
    const std::vector<Row> ends = {
        Eigen::RowVector2d(-1, 0), Row::Zero(2), knee, on_arc(1), Eigen::RowVector2d(4, 3),
        Eigen::RowVector2d(-1, 3)};
    std::vector<double> points;
    for (size_t part = 0; part < ends.size(); ++part) {
      const int count = static_cast<int>(draw(12, 80));
      const double stretch = draw(-1.5, 1.5);
      for (int k = 0; k < count; ++k) {
        const double t = std::expm1(stretch * k / count) / std::expm1(stretch);
        const Row x =
            part == 2 ? on_arc(t) : Row((1 - t) * ends[part] + t * ends[(part + 1) % ends.size()]);
        for (const double value : x) points.push_back(std::round(value / digit) * digit);
      }
    }
    const size_t size = points.size() / 2;
    const Loop loop =
        smooth_ring({Eigen::Map<Matrix>(points.data(), Eigen::Index(size), 2),
                     std::vector(size, Bend::unknown), std::vector(size, std::vector{0})});
    // Under rounding, the place where the arc begins may not stand out.
    ASSERT_TRUE(loop.size() == 6 || (loop.size() == 5 && digit > 1e-9))
        << trial << " " << loop.size();
    EXPECT_TRUE(loop[0].straight);
    const Spline& arc = loop[loop.size() - 4].spline;
    for (int piece = 0; piece < arc.pieces(); ++piece) {
      const Row x = arc.at(piece, 0.4).row(0);
      const double miss =
          (x - knee).dot(knee) < 0 ? x[0] * knee[1] - x[1] * knee[0] : (x - centre).norm() - radius;
      ASSERT_NEAR(miss, 0, 3e-5) << trial;
    }
  }
}

TEST(Spline, LeavesRoundingErrorsOutOfTheCurvature) {
  Matrix points(400, 2);
  for (int k = 0; k < 400; ++k) points.row(k) << std::cos(k / 400.0), std::sin(k / 400.0);
  const Spline spline = fit_spline((1e5 * points).array().round() / 1e5, 1e-5);
  for (int piece = 0; piece < spline.pieces(); ++piece) {
    const Matrix at = spline.at(piece, 0.3);
    EXPECT_NEAR((at(1, 0) * at(2, 1) - at(1, 1) * at(2, 0)) / std::pow(at.row(1).norm(), 3), 1,
                0.05);
  }
}

}  // namespace
}  // namespace rankine::mesh
