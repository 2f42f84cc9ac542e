#include <gtest/gtest.h>

#include "physics/euler.hpp"
#include "support/fixtures.hpp"

namespace rankine::kernels {
namespace {

using test::row;

const Euler<2> gas{{1.4}};

Row conserved(const Row& primitive) {
  Row u(4);
  gas.from_primitive(primitive.data(), u.data());
  return u;
}

Row roe(const Row& left, const Row& right, const Row& n) {
  Row f(4);
  upwind_flux(gas, left.data(), right.data(), n.data(), f.data());
  return f;
}

Row physical(const Row& u, const Row& n) {
  Row f(4);
  gas.flux(u.data(), n.data(), f.data());
  return f;
}

/// The two sides of a standing shock whose normal is +x, by the normal-shock relations.
std::pair<Row, Row> shock(double mach) {
  const double speed = mach * std::sqrt(1.4), m2 = mach * mach, density = 6 * m2 / (m2 + 5);
  return {conserved(row({1, speed, 0.8, 1})),
          conserved(row({density, speed / density, 0.8, (7 * m2 - 1) / 6}))};
}

TEST(Roe, IsConsistentAndConservative) {
  std::mt19937 random(2);
  for (int trial = 0; trial < 300; ++trial) {
    const Matrix draw = test::random_matrix(3, 4, random) * row({0.8, 3, 3, 0.8}).asDiagonal();
    const Row a = conserved(row({1, 0, 0, 1}) + draw.row(0)),
              b = conserved(row({1, 0, 0, 1}) + draw.row(1));
    const Row n = draw.row(2).head(2);
    ASSERT_LT((roe(a, a, n) - physical(a, n)).norm(), 1e-12);
    ASSERT_LT((roe(a, b, n) + roe(b, a, -n)).norm(), 1e-12);
  }
}

TEST(Roe, UpwindsSupersonicFlow) {
  const Row a = conserved(row({1, 4, 1, 1})), b = conserved(row({1.3, 3.9, -1, 1.5})),
            n = row({2, 0});
  EXPECT_LT((roe(a, b, n) - physical(a, n)).norm(), 1e-12);
}

TEST(Roe, IsExactOnAStandingShock) {
  for (const double mach : {1.01, 2.0, 20.0}) {
    const auto [ahead, behind] = shock(mach);
    const Row exact = physical(ahead, row({1, 0}));
    EXPECT_LT((roe(ahead, behind, row({1, 0})) - exact).norm(), 1e-13 * exact.norm()) << mach;
  }
}

TEST(Roe, DoesNotLetAnExpansionShockStand) {
  const auto [ahead, behind] = shock(2);
  const Row standing = physical(ahead, row({1, 0}));
  EXPECT_GT((roe(behind, ahead, row({1, 0})) - standing).norm(), 0.05 * standing.norm());
}

Row on_boundary(BoundaryKind kind, const Row& u, const Row& data, const Row& n) {
  Row f(4);
  gas.boundary_flux(kind, u.data(), data.data(), n.data(), f.data());
  return f;
}

TEST(OpenBoundaries, DoNotActThroughWavesThatLeave) {
  std::mt19937 random(5);
  for (int trial = 0; trial < 300; ++trial) {
    const Row draw = test::random_matrix(1, 4, random), n = row({2, 0});
    const Row u = conserved(row({1.4, 2.05 + draw[0], draw[1], 1}));
    const Row outside = row({1, 3 + draw[2], 0, 0.55 + 0.5 * draw[3]});
    for (const BoundaryKind kind : {BoundaryKind::pressure_outlet, BoundaryKind::farfield})
      ASSERT_LT((on_boundary(kind, u, outside, n) - physical(u, n)).norm(), 1e-12);
  }
}

TEST(Outlet, ActsOnceItsPressureWouldDriveAShockUpstream) {
  const auto [ahead, behind] = shock(2);
  const Row n = row({1, 0}), standing = physical(ahead, n);
  const auto miss = [&, u = ahead](double pressure) {
    return (on_boundary(BoundaryKind::pressure_outlet, u, row({0, 0, 0, pressure}), n) - standing)
        .norm();
  };
  EXPECT_LT(miss(4.499), 1e-12);
  EXPECT_LT(miss(4.501), 1e-2);
  EXPECT_GT(miss(5), 0.1);
}

TEST(FarField, PassesAnObliqueShockThatLeaves) {
  // Mach 2 turned by 10°, from the oblique-shock relations.
  const double turn = 10 * M_PI / 180, angle = 39.3139318448 * M_PI / 180,
               speed = 2 * std::sqrt(1.4);
  const double slower = speed * std::cos(angle) / std::cos(angle - turn);
  for (const double side : {1.0, -1.0}) {
    const Row u = conserved(
        row({1.4584256129, slower * std::cos(turn), side * slower * std::sin(turn), 1.7065786040}));
    const Row n = row({0, side});
    EXPECT_LT(
        (on_boundary(BoundaryKind::farfield, u, row({1, speed, 0, 1}), n) - physical(u, n)).norm(),
        1e-8);
  }
}

TEST(SlipWall, NeverPushesGasThatLeavesIt) {
  for (const double speed : {0.1, 1.0, 3.0, 10.0}) {
    const double pressure = on_boundary(
        BoundaryKind::slip_wall, conserved(row({1.4, -speed, 2, 1})), Row::Zero(4), row({1, 0}))[1];
    EXPECT_NEAR(pressure, std::pow(std::max(1 - speed / 5, 0.0), 7), 1e-12);
  }
}

TEST(SlipWall, PassesNoMassOrEnergyAndPushesAlongItsNormal) {
  const Row u = conserved(row({1.2, 0.7, -0.4, 0.9})), n = row({0.3, 0.8});
  Row f(4);
  gas.boundary_flux<double>(BoundaryKind::slip_wall, u.data(), nullptr, n.data(), f.data());
  EXPECT_NEAR(f[0], 0, 1e-15);
  EXPECT_NEAR(f[3], 0, 1e-15);
  EXPECT_NEAR(f[1] * n[1] - f[2] * n[0], 0, 1e-15);
  EXPECT_GT(f[1], 0);
}

}  // namespace
}  // namespace rankine::kernels
