#include "outputs/slopes.hpp"

#include "mesh/displacement.hpp"
#include "outputs/response.hpp"
#include "profile.hpp"

namespace rankine::outputs {

std::optional<std::vector<Row>> predict_changes(const Request& request, const dg::Model& model,
                                                const mesh::Mesh& mesh, bool nodes_move,
                                                linear::Method method, const Part& walls,
                                                const std::vector<Neighbour>& neighbours) {
  const kernels::Region region("derivatives");
  Response response(model, mesh, nodes_move, method);
  const dg::Readings readings = dg::read_gauges(model, mesh, walls.faces, request.datum, true);
  std::vector<std::pair<int, Vector>> adjoints;
  for (const int quantity : list_quantities(request, mesh.dimension, walls)) {
    const std::optional<Vector> adjoint =
        response.solve(response.gradient(walls.faces, readings, quantity));
    if (!adjoint) return std::nullopt;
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

}  // namespace rankine::outputs
