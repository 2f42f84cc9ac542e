#include "mesh/editing.hpp"

#include <gtest/gtest.h>

#include <set>

#include "mesh/geometry.hpp"
#include "mesh/parametrization.hpp"
#include "mesh/shaping.hpp"
#include "support/fixtures.hpp"

namespace rankine::mesh {
namespace {

using test::row;

double distance_from_ring_side(int side, const Row& x) {
  const std::array<double, 4> miss = {x[1], x.norm() - 1.384, x[0], x.norm() - 1};
  return std::abs(miss[side]);
}

/// Checks that the mesh is a valid, conforming triangulation of the quarter ring.
void expect_whole_ring(const Mesh& mesh) {
  const Neighbours neighbours = find_neighbours(mesh);
  std::set<int> vertices;
  int sides = 0, corners_found = 0;
  double area = 0;
  for (int e = 0; e < mesh.size(); ++e) {
    const Cell& cell = mesh.cells[e];
    ASSERT_TRUE(is_valid(mesh, cell));
    area += volume(mesh, cell);
    for (int face = 0; face < 3; ++face) {
      const Side other = neighbours[e][face];
      const Matrix nodes = face_nodes(mesh, cell, face);
      ASSERT_EQ(other.exists(), cell.patch[face] == interior);
      sides += other.exists() ? 1 : 2;
      if (vertices.insert(cell.vertex[face]).second &&
          patches_at(mesh, cell.vertex[face]).size() > 1) {
        ++corners_found;
      }
      if (other.exists()) {
        const Matrix twin = face_nodes(mesh, mesh.cells[other.cell], other.face);
        ASSERT_LT((nodes - twin.colwise().reverse()).norm(), 1e-10);
        continue;
      }
      for (const auto node : nodes.rowwise()) {
        ASSERT_LT(distance_from_ring_side(mesh.patch(cell.patch[face]).group, node), 1e-9);
      }
    }
  }
  EXPECT_EQ(static_cast<int>(vertices.size()) - sides / 2 + mesh.size(), 1) << "Euler's formula";
  EXPECT_EQ(corners_found, 4);
  EXPECT_NEAR(area, M_PI / 4 * (1.384 * 1.384 - 1), 0.02);
}

TEST(Editing, AnySequenceKeepsTheMeshValidAndItsBoundaryInPlace) {
  std::array<int, 3> done{};
  for (unsigned seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    Mesh mesh = test::quarter_ring(4, 2 + static_cast<int>(seed % 3));
    test::shake(mesh, 0.001, random);
    test::interpolate(mesh, static_cast<int>(seed % 4), [](const Row&) { return row({2, -3}); });
    for (int step = 0; step < 90 && !HasFailure(); ++step) {
      const Neighbours neighbours = find_neighbours(mesh);
      const Side side{static_cast<int>(random() % mesh.size()), static_cast<int>(random() % 3)};
      const std::vector<int> ends = side_vertices(mesh, side);
      const size_t kind = random() % 3, first = random() % 2;
      const std::optional<Edit> edit = kind == 0 ? plan_collapse(mesh, ends[first], ends[1 - first])
                                       : kind == 1 ? plan_flip(mesh, neighbours, side)
                                                   : plan_split(mesh, ends[0], ends[1]);
      if (!edit) continue;
      apply(mesh, *edit);
      ++done[kind];
      expect_whole_ring(mesh);
    }
    for (const Cell& cell : mesh.cells)
      EXPECT_LT((cell.field.rowwise() - row({2, -3})).norm(), 1e-10);
  }
  for (const int count : done) EXPECT_GT(count, 50);
}

TEST(Editing, RefinementCarriesAPolynomialExactly) {
  const auto cubic = [](const Row& x) { return row({x[0] * x[0] * x[1] - 2 * x[1]}); };
  std::mt19937 random(3);
  Mesh mesh = test::unit_square(3, 1);
  test::shake(mesh, 0.05, random);
  test::interpolate(mesh, 3, cubic);
  refine_uniformly(mesh);
  EXPECT_EQ(mesh.size(), 72);
  std::vector<int> bisections(72, 0);
  bisections[5] = bisections[40] = 2;
  refine(mesh, bisections);
  EXPECT_GE(mesh.size(), 78);
  for (int trial = 0; trial < 50; ++trial) {
    const Row point = test::random_matrix(1, 2, random).cwiseAbs();
    EXPECT_NEAR(field_at(mesh, locate(mesh, point))[0], cubic(point)[0], 1e-12);
  }
}

TEST(Shaping, EachRiseOfOrderCurvesTheWallFromTheGeometry) {
  Mesh mesh = test::quarter_ring(4, 1);
  for (int order = 2; order <= 4; ++order) {
    set_order(mesh, order);
    expect_whole_ring(mesh);
  }
  refine_uniformly(mesh);
  expect_whole_ring(mesh);
}

TEST(Parametrization, KeepsNodesOnTheBoundaryAndHasTheRightDerivative) {
  std::mt19937 random(4);
  for (const Freedom freedom : {Freedom::vertices, Freedom::all}) {
    Mesh mesh = test::quarter_ring(3, 3);
    const Numbering numbering(mesh);
    const Parametrization map(mesh, numbering, freedom);
    const Eigen::VectorXd y = map.start() + 0.002 * test::random_matrix(map.size(), 1, random);
    const Eigen::VectorXd dy = test::random_matrix(map.size(), 1, random);
    const Matrix difference = (map.nodes(y + 1e-6 * dy) - map.nodes(y - 1e-6 * dy)) / 2e-6;
    EXPECT_LT((difference.reshaped<Eigen::RowMajor>() - map.jacobian(y) * dy).norm(), 1e-7);
    numbering.scatter(map.nodes(y), mesh);
    expect_whole_ring(mesh);
  }
}

}  // namespace
}  // namespace rankine::mesh
