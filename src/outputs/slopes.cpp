#include "outputs/slopes.hpp"

#include "mesh/displacement.hpp"
#include "mesh/geometry.hpp"
#include "profile.hpp"

namespace rankine::outputs {

std::vector<Row> predict_changes(const Request& request, const std::vector<Part>& parts,
                                 const std::vector<Neighbour>& neighbours, Response& response) {
  const kernels::Region region("derivatives");
  const dg::Model& model = response.model();
  const mesh::Mesh& mesh = response.mesh();
  Part walls;
  walls.wall = true;
  for (const Part& part : parts) {
    if (part.wall) walls.faces.insert(walls.faces.end(), part.faces.begin(), part.faces.end());
  }
  const dg::Readings readings = dg::read_gauges(model, mesh, walls.faces, request.datum, true);
  std::vector<std::pair<int, Vector>> adjoints;
  for (const int quantity : list_quantities(request, mesh.dimension, walls)) {
    const std::optional<Vector> adjoint =
        response.solve(response.gradient(walls.faces, readings, quantity));
    if (!adjoint) return {};
    adjoints.emplace_back(quantity, *adjoint);
  }
  std::optional<mesh::Displacement> displacement;
  std::vector<Row> changes;
  for (const Neighbour& neighbour : neighbours) {
    Row& change = changes.emplace_back(Row::Zero(gauge::quantities));
    if (neighbour.model) {
      change = (dg::read_gauges(*neighbour.model, mesh, walls.faces, neighbour.datum).values -
                readings.values)
                   .colwise()
                   .sum();
      const Vector side = response.change_to(*neighbour.model);
      for (const auto& [quantity, adjoint] : adjoints)
        change[quantity] -= response.dot(adjoint, side);
    }
    if (!neighbour.patches) continue;
    if (!displacement) displacement.emplace(mesh, response.numbering());
    const Matrix motion = displacement->toward(*neighbour.patches);
    const Vector side = response.change_by(motion);
    for (const auto& [quantity, adjoint] : adjoints) {
      change[quantity] +=
          response.node_gradient(walls.faces, readings, quantity).cwiseProduct(motion).sum() -
          response.dot(adjoint, side);
    }
  }
  return changes;
}

// Only the outermost cells stretch. Any others would add the change in their own errors.
Vector widen_far_field(const Request& request, const Response& response) {
  const mesh::Mesh& mesh = response.mesh();
  const Row centre = mesh::bounding_box(mesh).colwise().mean();
  std::vector<bool> far(mesh.vertex_limit, false);
  for (int e = 0; e < mesh.size(); ++e) {
    for (int face = 0; face < mesh.faces(); ++face) {
      const int patch = mesh.cells[e].patch[face];
      if (patch == mesh::interior ||
          request.roles[mesh.patch(patch).group] != Request::Role::opening)
        continue;
      for (const int vertex : mesh::side_vertices(mesh, {e, face})) far[vertex] = true;
    }
  }
  const Matrix weights = basis::barycentric(mesh.geometry_basis().nodes());
  Matrix motion = Matrix::Zero(response.numbering().size, mesh.dimension);
  for (int e = 0; e < mesh.size(); ++e) {
    const mesh::Cell& cell = mesh.cells[e];
    Eigen::VectorXd part = Eigen::VectorXd::Zero(weights.rows());
    for (int v = 0; v < mesh.faces(); ++v) {
      if (far[cell.vertex[v]]) part += weights.col(v);
    }
    motion(response.numbering().node[e], Eigen::indexing::all) =
        part.asDiagonal() * (cell.nodes.rowwise() - centre);
  }
  return response.change_by(motion);
}

}  // namespace rankine::outputs
