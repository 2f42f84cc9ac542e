// Edits and node motion on the shipped quarter shell, whose boundary has planes, spheres, straight
// and curved ridges, and corners.
#include <gtest/gtest.h>

#include <set>

#include "mesh/editor.hpp"
#include "mesh/geometry.hpp"
#include "mesh/parametrization.hpp"
#include "mesh/shaping.hpp"
#include "mesh/support.hpp"
#include "support/cases.hpp"
#include "support/fixtures.hpp"
#include "tracking/repair.hpp"

namespace rankine::mesh {
namespace {

using test::row;

class Shell : public testing::Test {
 protected:
  post::Setup setup = test::load(test::input("sphere.toml"), {"mesh.size_factor=1.4"});
  std::mt19937 random{7};

  Mesh curved(int order) const {
    Mesh mesh = setup.mesh;
    EXPECT_TRUE(tracking::change_order(mesh, order));
    return mesh;
  }

  double distance_from(const Patch& patch, const Row& node) const {
    const Row x = setup.units.position(node);
    const std::string name = setup.groups[patch.group].name;
    if (name == "sphere") return std::abs(x.norm() - 1);
    if (name == "inflow") return std::abs((x - row({1, 0, 0})).norm() - 3.2);
    return name == "outflow" ? std::abs(x[0]) : x.tail(2).cwiseAbs().minCoeff();
  }

  void expect_whole(const Mesh& mesh) const {
    const Neighbours neighbours = find_neighbours(mesh);
    const Numbering numbering(mesh);
    const Matrix nodes = numbering.gather(mesh);
    std::set<int> vertices;
    std::set<std::pair<int, int>> edges;
    int sides = 0, corners_found = 0;
    double total = 0;
    for (int e = 0; e < mesh.size(); ++e) {
      const Cell& cell = mesh.cells[e];
      ASSERT_TRUE(is_valid(mesh, cell));
      ASSERT_LT((cell.nodes - nodes(numbering.node[e], Eigen::indexing::all)).norm(), 1e-9);
      total += volume(mesh, cell) * setup.units.length.prod();
      for (const auto& [a, b] : basis::edges(3))
        edges.insert(std::minmax(cell.vertex[a], cell.vertex[b]));
      for (int face = 0; face < 4; ++face) {
        ASSERT_EQ(neighbours[e][face].exists(), cell.patch[face] == interior);
        sides += cell.patch[face] == interior ? 1 : 2;
        if (vertices.insert(cell.vertex[face]).second &&
            vertex_support(mesh, cell.vertex[face]).corner)
          ++corners_found;
        const Matrix points = face_nodes(mesh, cell, face);
        for (int n = 0; cell.patch[face] != interior && n < points.rows(); ++n)
          ASSERT_LT(distance_from(mesh.patch(cell.patch[face]), points.row(n)), 1e-4);
      }
    }
    EXPECT_EQ(static_cast<int>(vertices.size() - edges.size()) + sides / 2 - mesh.size(), 1)
        << "Euler's formula";
    EXPECT_EQ(corners_found, 6);
    // A quarter of a cap of height 2.2, less an eighth of the unit ball.
    EXPECT_NEAR(total, M_PI * 2.2 * 2.2 * (3 * 3.2 - 2.2) / 12 - M_PI / 6, 0.02);
  }
};

TEST_F(Shell, StaysWholeThroughAnySequenceOfEdits) {
  std::array<int, 3> done{};
  for (const int order : {2, 3}) {
    Mesh mesh = curved(order);
    for (int step = 0; step < 400 && !HasFailure(); ++step) {
      std::array<int, 4> v = mesh.cells[random() % mesh.size()].vertex;
      std::shuffle(v.begin(), v.end(), random);
      const size_t kind = random() % 5 / 2;
      const std::optional<Edit> edit = kind == 0   ? plan_collapse(mesh, v[0], v[1])
                                       : kind == 1 ? plan_fan(mesh, v[0], v[1], v[2])
                                                   : plan_split(mesh, v[0], v[1]);
      if (!edit) continue;
      apply(mesh, *edit);
      if (++done[kind] % 5 == 0) expect_whole(mesh);
    }
  }
  for (const int count : done) EXPECT_GT(count, 30);
}

TEST_F(Shell, GetsTheSameEditsThroughExcerptsAsWhole) {
  Mesh whole = curved(2), local = whole;
  int done = 0;
  for (int step = 0; step < 60; ++step) {
    const int e = static_cast<int>(random() % whole.size());
    const std::array<int, 4> v = whole.cells[e].vertex;
    const auto plan = [&](const Mesh& mesh) {
      return step % 2 == 0 ? plan_collapse(mesh, v[0], v[1]) : plan_fan(mesh, v[0], v[1], v[2]);
    };
    Editor editor(local);
    const Editor::Excerpt excerpt = editor.around(e);
    EXPECT_LT(excerpt.mesh.size(), 100);
    const std::optional<Edit> edit = plan(whole), own = plan(excerpt.mesh);
    ASSERT_EQ(own.has_value(), edit.has_value());
    if (!edit) continue;
    apply(whole, *edit);
    editor.apply(excerpt, *own);
    ++done;
  }
  EXPECT_GT(done, 10);
  ASSERT_EQ(local.size(), whole.size());
  for (int e = 0; e < whole.size(); ++e) ASSERT_EQ(local.cells[e].nodes, whole.cells[e].nodes);
}

TEST_F(Shell, CarriesAFieldThroughRefinement) {
  const auto linear = [](const Row& x) { return row({x[0] - 2 * x[1] + 3 * x[2]}); };
  Mesh mesh = curved(2);
  const int before = mesh.size();
  test::interpolate(mesh, 2, linear);
  refine_uniformly(mesh);
  EXPECT_EQ(mesh.size(), 8 * before);
  std::vector<int> bisections(mesh.size(), 0);
  bisections[5] = bisections[400] = 3;
  refine(mesh, bisections);
  EXPECT_GE(mesh.size(), 8 * before + 14);
  expect_whole(mesh);
  // Only the nodes that go onto the true boundary move at all.
  for (const Cell& cell : mesh.cells)
    ASSERT_NEAR(cell.field(4, 0), linear(cell.nodes.row(4))[0], 0.02);
}

TEST_F(Shell, LetsNodesSlideWithTheRightDerivative) {
  for (const auto& [order, freedom] :
       {std::pair(2, Freedom::vertices), {2, Freedom::all}, {3, Freedom::all}}) {
    Mesh mesh = curved(order);
    const Numbering numbering(mesh);
    const Parametrization map(mesh, numbering, freedom);
    const Eigen::VectorXd y = map.start() + 0.001 * test::random_matrix(map.size(), 1, random);
    const Eigen::VectorXd dy = test::random_matrix(map.size(), 1, random);
    const Matrix difference = (map.nodes(y + 1e-7 * dy) - map.nodes(y - 1e-7 * dy)) / 2e-7;
    EXPECT_LT((difference.reshaped<Eigen::RowMajor>() - map.jacobian(y) * dy).norm(), 1e-5);
    EXPECT_EQ((difference.rowwise().norm().array() == 0).count(), 6);
    numbering.scatter(map.nodes(y), mesh);
    expect_whole(mesh);
  }
}

}  // namespace
}  // namespace rankine::mesh
