#include "post/drawing.hpp"

#include <algorithm>
#include <numeric>

#include "mesh/geometry.hpp"
#include "post/sampling.hpp"

namespace rankine::post {
namespace {

/// Adds to a drawing the pieces of one cell, from its lattice.
class CellPainter {
 public:
  /// `heights` over the section are empty in the plane.
  CellPainter(const Matrix& points, const Eigen::VectorXd& heights, Drawing& drawing)
      : points_(points), heights_(heights), drawing_(drawing) {}

  /// `nodes` gives the lattice's node for each number in the simplices.
  void add(const Simplices& simplices, const std::vector<int>& nodes, Simplices& to) {
    for (const std::vector<int>& simplex : simplices) {
      std::vector<int> polygon;
      for (const int a : simplex) {
        if (heights_.size() == 0) polygon.push_back(point_between(nodes[a], nodes[a]));
        for (const int b : simplex) {
          if (heights_.size() > 0 && heights_[nodes[a]] < 0 && heights_[nodes[b]] >= 0)
            polygon.push_back(point_between(nodes[a], nodes[b]));
        }
      }
      if (polygon.size() == 4) std::swap(polygon[2], polygon[3]);
      if (!polygon.empty()) to.push_back(polygon);
    }
  }

 private:
  int point_between(int a, int b) {
    const auto [found, added] = known_.try_emplace({a, b}, drawing_.points.size());
    const double t = a == b ? 0 : heights_[a] / (heights_[a] - heights_[b]);
    if (added) drawing_.points.emplace_back((1 - t) * points_.row(a) + t * points_.row(b));
    return found->second;
  }

  const Matrix& points_;
  const Eigen::VectorXd& heights_;
  Drawing& drawing_;
  std::map<std::pair<int, int>, int> known_;
};

Matrix bounds_of(const std::vector<Row>& points) {
  Matrix box = Eigen::Vector2d(HUGE_VAL, -HUGE_VAL).replicate(1, 2);
  for (const Row& point : points) {
    box.row(0) = box.row(0).cwiseMin(point.head(2));
    box.row(1) = box.row(1).cwiseMax(point.head(2));
  }
  return box;
}

}  // namespace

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

Matrix Drawing::bounds() const { return bounds_of(points); }

Drawing draw(const Setup& setup, const mesh::Mesh& mesh, const std::vector<mesh::Side>& shock,
             const std::function<Row(const Row&)>& values) {
  const int d = mesh.dimension, many = d == 2 ? 1500 : 10000;
  int steps = mesh.size() > 40 ? 4 : 8;
  if (mesh.size() > many) steps = 2;
  const basis::Lagrange& lattice = basis::lagrange(d, steps);
  const Simplices inside = subdivide(lattice), around = subdivide(basis::lagrange(d - 1, steps));
  std::vector<int> all(lattice.size());
  std::iota(all.begin(), all.end(), 0);
  const Matrix geometry = mesh.geometry_basis().values(lattice.nodes());
  const Matrix field = mesh.field_basis().values(lattice.nodes());
  const Eigen::Vector2d range = mesh::bounding_box(mesh).col(d - 1);
  const double margin = 1e-6 * (range[1] - range[0]);
  const double level = std::clamp(setup.units.solver_position(Row::Zero(d))[d - 1],
                                  range[0] + margin, range[1] - margin);
  const mesh::Neighbours neighbours = mesh::find_neighbours(mesh);
  std::vector<bool> tracked(4 * mesh.cells.size());
  for (const mesh::Side side : shock) tracked[4 * side.cell + side.face] = true;

  Drawing drawing;
  for (int e = 0; e < mesh.size(); ++e) {
    const Matrix x = geometry * mesh.cells[e].nodes, states = field * mesh.cells[e].field;
    Eigen::VectorXd heights;
    if (d == 3) heights = x.col(2).array() - level;
    if (d == 3 && (heights.minCoeff() >= 0 || heights.maxCoeff() < 0)) continue;
    Matrix points;
    for (int n = 0; n < x.rows(); ++n) {
      const Row own = values(setup.primitive(states.row(n)));
      points.conservativeResize(x.rows(), 2 + own.size());
      points.row(n) << x.row(n).head(2), own;
    }
    CellPainter painter(points, heights, drawing);
    painter.add(inside, all, drawing.cells.emplace_back());
    for (int face = 0; face <= d; ++face) {
      if (neighbours[e][face].cell < e)
        painter.add(around, lattice.face_nodes(face), drawing.faces);
      if (tracked[4 * e + face]) painter.add(around, lattice.face_nodes(face), drawing.tracked);
    }
  }
  return drawing;
}

std::pair<double, double> tame_range(const Drawing& drawing, int column) {
  constexpr double reach = 0.3;  // Beyond the cells' medians, over their spread.
  std::vector<double> medians;
  for (const Simplices& cell : drawing.cells) {
    std::vector<double> values;
    for (const std::vector<int>& polygon : cell) {
      const double value = drawing.points[polygon[0]][column];
      if (std::isfinite(value)) values.push_back(value);
    }
    std::sort(values.begin(), values.end());
    if (!values.empty()) medians.push_back(values[values.size() / 2]);
  }
  if (medians.empty()) return {0, 0};
  std::sort(medians.begin(), medians.end());
  const size_t dropped = medians.size() < 10 ? 0 : 1 + medians.size() / 500;
  double low = medians[dropped], high = medians[medians.size() - 1 - dropped];
  const double floor = low - reach * (high - low), ceiling = high + reach * (high - low);
  for (const Row& point : drawing.points) {
    if (!(point[column] >= floor && point[column] <= ceiling)) continue;
    low = std::min(low, point[column]);
    high = std::max(high, point[column]);
  }
  return {low, high};
}

Matrix frame_body(const Setup& setup, const mesh::Mesh& mesh, const Drawing& drawing) {
  Matrix whole = drawing.bounds();
  std::vector<Row> wall;
  for (const SurfacePoint& point : sample_walls(setup, mesh, 3))
    wall.push_back(setup.units.solver_position(point.position));
  if (wall.empty() || setup.spacetime) return whole;
  Matrix box = bounds_of(wall);
  const double size = (box.row(1) - box.row(0)).maxCoeff();
  double gap = drawing.tracked.empty() ? 0 : 3 * size;
  for (const std::vector<int>& segment : drawing.tracked) {
    const Row x = drawing.points[segment[0]].head(2);
    gap = std::min(gap, (box.row(0) - x).cwiseMax(x - box.row(1)).maxCoeff());
  }
  const double room = std::max(0.6 * size, 1.4 * gap);
  box.row(0) = whole.row(0).array().max(box.row(0).array() - room);
  box.row(1) = whole.row(1).array().min(box.row(1).array() + room);
  return box;
}

}  // namespace rankine::post
