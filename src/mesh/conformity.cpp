#include "mesh/conformity.hpp"

#include <Eigen/QR>

#include "mesh/assembly.hpp"
#include "mesh/geometry.hpp"
#include "rankine/error.hpp"

namespace rankine::mesh {
namespace {

/// Over a face's size. Files may have as few as six digits.
constexpr double tolerance = 1e-4;

Matrix corners_of(const Mesh& mesh, Side side) {
  const Cell& cell = mesh.cells[side.cell];
  std::vector<int> rows;
  for (const int vertex : side_vertices(mesh, side)) rows.push_back(local_vertex(cell, vertex));
  return corners(mesh, cell)(rows, Eigen::indexing::all);
}

double size_of(const Matrix& face) { return (face.rowwise() - face.row(0)).norm(); }

bool lies_on(const Row& point, const Matrix& face) {
  const Matrix edges = face.bottomRows(face.rows() - 1).rowwise() - face.row(0);
  const Eigen::VectorXd offset = (point - face.row(0)).transpose();
  if (offset.norm() > 2 * edges.norm()) return false;
  const Eigen::VectorXd weights = edges.transpose().colPivHouseholderQr().solve(offset);
  return (edges.transpose() * weights - offset).norm() < tolerance * edges.norm() &&
         weights.minCoeff() > -tolerance && weights.sum() < 1 + tolerance;
}

void reject_hanging(const Matrix& points, const Matrix& face) {
  for (const auto point : points.rowwise()) {
    const double nearest = (face.rowwise() - point).rowwise().norm().minCoeff();
    if (nearest < tolerance * size_of(face) || !lies_on(point, face)) continue;
    throw InputError("the mesh has a hanging node at " + describe_point(point) +
                     ", which lies on a face of the next cell and is no corner of it. Mesh it "
                     "again, so that neighbours share whole faces");
  }
}

}  // namespace

void check_conforming(const Mesh& mesh, Side side, bool may_be_plate) {
  if (mesh.dimension < 2) return;
  const Matrix own = corners_of(mesh, side);
  const Row middle = own.colwise().mean();
  bool covered = false;
  for (const Side other : boundary_sides(mesh)) {
    if (other.cell == side.cell) continue;
    const Matrix far = corners_of(mesh, other);
    if (!lies_on(middle, far) && !lies_on(far.colwise().mean(), own)) continue;
    reject_hanging(far, own);
    reject_hanging(own, far);
    covered = true;
  }
  if (!covered || may_be_plate) return;
  throw InputError("the cells on both sides of " + describe_point(middle) +
                   " touch, and share no face. Merge their nodes, or if a thin wall lies between "
                   "them, put both its sides into a boundary group");
}

bool has_plate(const Mesh& mesh) {
  // The sides may be cut into other faces, but they have their corners in common.
  std::map<std::vector<double>, int> vertices;
  for (const Side side : boundary_sides(mesh)) {
    const Matrix points = corners_of(mesh, side);
    const std::vector<int> own = side_vertices(mesh, side);
    for (int k = 0; k < points.rows(); ++k) {
      const std::vector<double> place(points.row(k).begin(), points.row(k).end());
      if (vertices.emplace(place, own[k]).first->second != own[k]) return true;
    }
  }
  return false;
}

}  // namespace rankine::mesh
