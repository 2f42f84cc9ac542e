#include "mesh/extrusion.hpp"

#include <gtest/gtest.h>

#include <set>

#include "mesh/geometry.hpp"
#include "support/fixtures.hpp"

namespace rankine::mesh {
namespace {

/// The volume, and then the area of each group. It expects the cells to be valid and to fit.
std::vector<double> measure(const Mesh& mesh) {
  const Neighbours neighbours = find_neighbours(mesh);
  std::vector<double> sizes(7, 0);
  for (int e = 0; e < mesh.size(); ++e) {
    const Cell& cell = mesh.cells[e];
    EXPECT_TRUE(is_valid(mesh, cell));
    sizes[0] += volume(mesh, cell);
    for (int face = 0; face < mesh.faces(); ++face) {
      const Side other = neighbours[e][face];
      EXPECT_EQ(other.exists(), cell.patch[face] == interior);
      if (other.exists()) {
        const Matrix twin = mesh.cells[other.cell].nodes(
            matching_nodes(mesh, mesh.geometry_basis(), {e, face}, other), Eigen::indexing::all);
        EXPECT_LT((twin - face_nodes(mesh, cell, face)).norm(), 1e-13);
      } else if (cell.patch[face] != interior) {
        sizes[1 + mesh.patch(cell.patch[face]).group] +=
            sample_face(mesh, {e, face}, 11).normal.rowwise().norm().sum();
      }
    }
  }
  return sizes;
}

TEST(Extrusion, KeepsTheDomainWithAnyLevels) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(testing::Message() << "seed " << seed);
    const int dimension = 2 + static_cast<int>(seed % 2);
    test::RoughFlow flow(2, 2 + static_cast<int>(seed / 6), seed, dimension);
    Mesh& mesh = flow.mesh;
    const std::vector<double> before = measure(mesh);
    const int cells = mesh.size();
    // The ring's inner wall is curved. Some blocks have two walls that meet.
    const std::set<int> groups = {dimension == 2 ? test::left : 0,
                                  dimension == 3 && seed % 4 == 1 ? 2 : -1};
    std::vector<Side> faces;
    std::map<int, std::vector<double>> levels;
    for (int k = 0; k < cells * mesh.faces(); ++k) {
      const Side side{k / mesh.faces(), k % mesh.faces()};
      const int patch = mesh.cells[side.cell].patch[side.face];
      if (patch == interior || groups.count(mesh.patch(patch).group) == 0) continue;
      faces.push_back(side);
      for (const int vertex : side_vertices(mesh, side)) {
        // The last would not fit.
        levels[vertex] = {1e-6, 1e-4, 1e-2, 10};
        levels[vertex].resize(faces.size() == 1 ? 4 : flow.random() % 5);
      }
    }
    Extrusion(mesh, faces).raise(levels);
    EXPECT_GT(mesh.size(), cells);
    for (int e = 0; e < mesh.size(); ++e) EXPECT_EQ(mesh.cells[e].in_layer, e >= cells);
    for (int e = cells; e < mesh.size(); ++e) {
      const Row inside = 0.17 + 0.15 * test::random_matrix(1, dimension, flow.random).array();
      EXPECT_EQ(locate(mesh, mesh.geometry_basis().values(inside) * mesh.cells[e].nodes).cell, e);
    }
    const std::vector<double> after = measure(mesh);
    for (size_t k = 0; k < before.size(); ++k) EXPECT_NEAR(after[k], before[k], 1e-9) << k;
  }
}

}  // namespace
}  // namespace rankine::mesh
