#include "io/drawing.hpp"

#include <algorithm>

#include "mesh/geometry.hpp"

namespace rankine::io {
namespace {

using Simplices = std::vector<std::vector<int>>;

/// The small simplices between the nodes of a lattice whose degree is a power of 2.
Simplices subdivide(const basis::Lagrange& lattice) {
  const int d = lattice.dimension();
  Simplices simplices(1);
  for (int v = 0; v <= d; ++v) simplices[0].push_back(lattice.vertex_node(v));
  for (int steps = 1; steps < lattice.degree(); steps *= 2) {
    Simplices finer;
    for (const std::vector<int>& parent : simplices) {
      for (const auto& child : basis::children(d)) {
        finer.emplace_back();
        for (const auto& [a, b] : child) {
          basis::LatticeIndex middle = lattice.indices()[parent[a]];
          for (int v = 0; v <= d; ++v)
            middle[v] = (middle[v] + lattice.indices()[parent[b]][v]) / 2;
          finer.back().push_back(lattice.find(middle));
        }
      }
    }
    simplices = finer;
  }
  return simplices;
}

/// Where a simplex of (x, y, value, height) has no height; in the plane, all of it.
Polygon cut(const Matrix& points) {
  Polygon polygon;
  for (int a = 0; a < points.rows(); ++a) {
    if (points.cols() == 3) polygon.emplace_back(points.row(a));
    for (int b = 0; points.cols() == 4 && b < points.rows(); ++b) {
      if (points(a, 3) >= 0 || points(b, 3) < 0) continue;
      const double t = points(a, 3) / (points(a, 3) - points(b, 3));
      polygon.emplace_back(((1 - t) * points.row(a) + t * points.row(b)).head(3));
    }
  }
  if (points.cols() == 4 && polygon.size() == 4) std::swap(polygon[2], polygon[3]);
  return polygon;
}

}  // namespace

Drawing draw(const mesh::Mesh& mesh, const std::vector<mesh::Side>& shock, double z,
             const std::function<double(const Row&)>& value) {
  const int d = mesh.dimension, steps = mesh.size() > (d == 2 ? 1500 : 10000) ? 2
                                        : mesh.size() > 40                    ? 4
                                                                              : 8;
  const basis::Lagrange& lattice = basis::lagrange(d, steps);
  const Simplices inside = subdivide(lattice), around = subdivide(basis::lagrange(d - 1, steps));
  const Matrix geometry = mesh.geometry_basis().values(lattice.nodes());
  const Matrix field = mesh.field_basis().values(lattice.nodes());
  const Eigen::Vector2d range = mesh::bounding_box(mesh).col(d - 1);
  const double margin = 1e-6 * (range[1] - range[0]);
  const double level = std::clamp(z, range[0] + margin, range[1] - margin);
  const mesh::Neighbours neighbours = mesh::find_neighbours(mesh);
  std::vector<bool> tracked(4 * mesh.cells.size());
  for (const mesh::Side side : shock) tracked[4 * side.cell + side.face] = true;

  Drawing drawing;
  for (int e = 0; e < mesh.size(); ++e) {
    const Matrix x = geometry * mesh.cells[e].nodes, states = field * mesh.cells[e].field;
    Matrix points(x.rows(), d + 1);
    points.leftCols(2) = x.leftCols(2);
    if (d == 3) points.col(3) = x.col(2).array() - level;
    for (int n = 0; n < x.rows(); ++n) points(n, 2) = value(states.row(n));
    const auto add = [](const Matrix& nodes, const Simplices& simplices, std::vector<Polygon>& to) {
      for (const std::vector<int>& simplex : simplices) {
        const Polygon polygon = cut(nodes(simplex, Eigen::all));
        if (!polygon.empty()) to.push_back(polygon);
      }
    };
    if (d == 2 && points.col(2).isConstant(points(0, 2), 2e-3)) {
      Polygon& outline = drawing.areas.emplace_back();
      for (int face = 0; face < 3; ++face) {
        for (const int n : lattice.face_nodes(face))
          outline.emplace_back(points(n, 0), points(n, 1), points.col(2).mean());
      }
    } else {
      add(points, inside, drawing.areas);
    }
    for (int face = 0; face <= d; ++face) {
      const Matrix nodes = points(lattice.face_nodes(face), Eigen::all);
      if (neighbours[e][face].cell < e) add(nodes, around, drawing.faces);
      if (tracked[4 * e + face]) add(nodes, around, drawing.tracked);
    }
  }
  return drawing;
}

}  // namespace rankine::io
