#include "dg/penalties.hpp"

#include <algorithm>

#include "mesh/geometry.hpp"

namespace rankine::dg {
namespace {

/// The penalty on a face over its area: from nothing while a cell beside it is lightly damped, up
/// to that of Lax and Friedrichs's flux, which keeps states positive where Roe's does not.
double penalty_rate(double damping) {
  return 0.5 *
         std::clamp((damping - mesh::light_damping) / (mesh::strong_damping - mesh::light_damping),
                    0.0, 1.0);
}

/// The same in a wall's layers. The flow runs along their long faces, where Roe's flux would leave
/// the shear and the entropy with no dissipation.
constexpr double layer_penalty = 0.1;
/// The part of its penalty that a cell has on a wall. More would heat the gas on a base to a higher
/// pressure than the stream's.
constexpr double wall_share = 0.3;

/// The penalties must not depend on the nodes, and on a curved wall the normal does.
bool is_flat(const mesh::Mesh& mesh, int patch) {
  return mesh.dimension == 2 ? mesh.patch(patch).curve.straight()
                             : mesh.patch(patch).surface.flat();
}

}  // namespace

double section(const mesh::Mesh& mesh, const mesh::Cell& cell) {
  return cell.in_layer ? mesh::least_section(cell)
                       : std::pow(mesh::target_size(cell), mesh.dimension - 1);
}

Matrix tabulate_penalties(const Physics& physics, const mesh::Mesh& mesh,
                          const std::vector<int>& cells) {
  const auto any = [&](const auto& test) {
    return std::any_of(mesh.cells.begin(), mesh.cells.end(), test);
  };
  const bool damped = any([](const mesh::Cell& cell) { return penalty_rate(cell.damping) > 0; });
  const bool on_walls = damped && mesh.dimension > 1 && physics.gas() && !physics.gas()->unsteady;
  const int d = mesh.dimension, faces = mesh.faces(), count = static_cast<int>(cells.size());
  Matrix table = Matrix::Zero(count, on_walls ? faces * (1 + d) : faces);
  if (!damped && !any([](const mesh::Cell& cell) { return cell.in_layer; })) return table;
  const mesh::Neighbours neighbours = mesh::find_neighbours(mesh);
  for (int k = 0; k < count; ++k) {
    const int e = cells[k];
    const mesh::Cell& cell = mesh.cells[e];
    for (int face = 0; face < faces; ++face) {
      const auto normals = [&] { return mesh::sample_face(mesh, {e, face}, 1).normal; };
      if (neighbours[e][face].exists()) {
        const mesh::Cell& other = mesh.cells[neighbours[e][face].cell];
        table(k, face) = penalty_rate(std::min(cell.damping, other.damping)) *
                         (section(mesh, cell) + section(mesh, other));
        if (cell.in_layer && other.in_layer)
          table(k, face) += layer_penalty * normals().rowwise().norm().sum();
      } else if (on_walls && is_flat(mesh, cell.patch[face])) {
        const double penalty = wall_share * penalty_rate(cell.damping) * 2 * section(mesh, cell);
        table.row(k).segment(faces + face * d, d) =
            std::sqrt(penalty) * normals().row(0).normalized();
      }
    }
  }
  return table;
}

}  // namespace rankine::dg
