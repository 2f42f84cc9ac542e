#include "outputs/wake_bound.hpp"

#include <algorithm>
#include <map>

#include "mesh/geometry.hpp"

namespace rankine::outputs {
namespace {

using Faces = std::vector<mesh::Side>;

/// The true pressure on a base may be anything from a vacuum to the free stream's.
Row bound_base(const Request& request, const dg::Model& model, const mesh::Mesh& mesh,
               const Faces& faces) {
  dg::Datum lowest = request.datum;
  lowest.pressure -= std::min(lowest.pressure, request.dynamic_pressure);
  const auto read = [&](const dg::Datum& datum) -> Matrix {
    return dg::read_gauges(model, mesh, faces, datum).values.cwiseAbs();
  };
  return read(request.datum).cwiseMax(read(lowest)).colwise().sum();
}

/// The nodes of some faces, as rows.
Matrix gather_nodes(const mesh::Mesh& mesh, const Faces& faces) {
  const Eigen::Index each = mesh::face_nodes(mesh, mesh.cells[0], 0).rows();
  Matrix nodes(each * static_cast<Eigen::Index>(faces.size()), mesh.dimension);
  Eigen::Index row = 0;
  for (const mesh::Side side : faces) {
    nodes.middleRows(row, each) = mesh::face_nodes(mesh, mesh.cells[side.cell], side.face);
    row += each;
  }
  return nodes;
}

/// From each row of `from` to the nearest of `to`.
Eigen::ArrayXd distances(const Matrix& from, const Matrix& to) {
  Eigen::ArrayXd least(from.rows());
  for (int k = 0; k < from.rows(); ++k)
    least[k] = (to.rowwise() - from.row(k)).rowwise().norm().minCoeff();
  return least;
}

/// No edge holds the beginning of a wake that covers only part of a patch, and on another mesh it
/// may reach twice as far over the lee side. These are the faces of `part` that it would then take.
Faces list_brink(const Request& request, const mesh::Mesh& mesh, const std::vector<Part>& parts,
                 const Part& part) {
  const auto patch_of = [&](mesh::Side side) { return mesh.cells[side.cell].patch[side.face]; };
  std::map<int, Faces> covered, bare;  // By patch.
  for (const Part& other : parts) {
    for (size_t f = 0; other.in_wake && f < other.faces.size(); ++f)
      covered[patch_of(other.faces[f])].push_back(other.faces[f]);
  }
  for (const mesh::Side side : part.faces) {
    if (covered.count(patch_of(side)) > 0) bare[patch_of(side)].push_back(side);
  }
  Faces brink;
  for (const auto& [patch, faces] : bare) {
    const Matrix wake = gather_nodes(mesh, covered[patch]);
    const double reach = distances(wake, gather_nodes(mesh, faces)).maxCoeff();
    for (const mesh::Side side : faces) {
      const bool lee =
          mesh::sample_face(mesh, side, 1).normal.colwise().sum().dot(request.wind) < 0;
      if (lee && distances(gather_nodes(mesh, {side}), wake).minCoeff() < reach)
        brink.push_back(side);
    }
  }
  return brink;
}

}  // namespace

Row bound_wake(const Request& request, const dg::Model& model, const mesh::Mesh& mesh,
               const std::vector<Part>& parts, const Part& part) {
  return bound_base(request, model, mesh,
                    part.in_wake ? part.faces : list_brink(request, mesh, parts, part));
}

}  // namespace rankine::outputs
