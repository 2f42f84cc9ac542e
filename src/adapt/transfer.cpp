#include "adapt/transfer.hpp"

#include <algorithm>
#include <numeric>

#include "basis/quadrature.hpp"
#include "geometry/tree.hpp"
#include "mesh/geometry.hpp"

namespace rankine::adapt {
namespace {

using geometry::Point;

Point in_space(const Row& x) { return {x[0], x[1], x.size() > 2 ? x[2] : 0}; }

/// Among the straight cells of a mesh. No walk from cell to cell could pass a thin fin.
class Locator {
 public:
  explicit Locator(const mesh::Mesh& mesh) : dimension_(mesh.dimension) {
    std::vector<int> cells(mesh.size());
    std::iota(cells.begin(), cells.end(), 0);
    for (const mesh::Cell& cell : mesh.cells) {
      Frame& frame = frames_.emplace_back(Frame{in_space(mesh::corners(mesh, cell).row(0))});
      frame.edges.topLeftCorner(dimension_, dimension_) = mesh::affine_jacobian(mesh, cell);
      frame.inverse = frame.edges.inverse();
    }
    tree_ = {cells, [&](int e) {
               const Matrix& nodes = mesh.cells[e].nodes;
               return geometry::Box(in_space(nodes.colwise().minCoeff()),
                                    in_space(nodes.colwise().maxCoeff()));
             }};
  }

  /// A point outside gets a place near it. The cell of the last point is tried first.
  mesh::Location locate(const Row& point) {
    const Point x = in_space(point);
    const auto distance = [&](int e) {
      const Frame& frame = frames_[e];
      const Point free = frame.inverse * (x - frame.origin);
      return (frame.edges * (clamp(free) - free)).squaredNorm();
    };
    if (distance(last_) > 0) last_ = std::max(tree_.nearest(x, distance), 0);
    return {last_, clamp(frames_[last_].inverse * (x - frames_[last_].origin)).head(dimension_)};
  }

 private:
  struct Frame {
    Point origin;
    Eigen::Matrix3d edges = Eigen::Matrix3d::Identity(), inverse = edges;
  };

  static Point clamp(const Point& reference) {
    const Point positive = reference.cwiseMax(0);
    return positive / std::max(1.0, positive.sum());
  }

  int dimension_, last_ = 0;
  std::vector<Frame> frames_;
  geometry::Tree tree_;
};

}  // namespace

void transfer(const mesh::Mesh& from, mesh::Mesh& to) {
  const int d = to.dimension;
  const basis::Quadrature& rule = basis::quadrature(d, 2 * to.degree + (d == 2 ? 2 : 0));
  const Matrix& modes = basis::orthonormal_modes(d, to.degree);
  const Matrix projection = modes * (to.field_basis().values(rule.points) * modes).transpose() *
                            rule.weights.asDiagonal();
  const Matrix to_places = to.geometry_basis().values(rule.points);
  // A boundary layer is thinner than its wall's bulge. Only triangles have those.
  const auto is_curved = [&](int patch) {
    return d == 2 && patch != mesh::interior && from.order > 1 &&
           !from.patch(patch).curve.straight();
  };
  Matrix states(to_places.rows(), from.cells[0].field.cols());
  Locator locator(from);
  for (mesh::Cell& cell : to.cells) {
    const Matrix places = to_places * cell.nodes;
    for (int q = 0; q < places.rows(); ++q) {
      const mesh::Location place = locator.locate(places.row(q));
      const std::array<int, 4>& patches = from.cells[place.cell].patch;
      states.row(q) =
          mesh::field_at(from, std::any_of(patches.begin(), patches.end(), is_curved)
                                   ? mesh::locate_in_cell(from, place.cell, places.row(q))
                                   : place);
    }
    cell.field = projection * states;
  }
}

}  // namespace rankine::adapt
