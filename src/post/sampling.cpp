#include "post/sampling.hpp"

#include <algorithm>

#include "mesh/geometry.hpp"

namespace rankine::post {

std::vector<mesh::Side> wall_faces(const Setup& setup, const mesh::Mesh& mesh) {
  std::map<std::tuple<int, int, double>, mesh::Side> ordered;
  for (int e = 0; e < mesh.size(); ++e) {
    for (int face = 0; face < mesh.faces(); ++face) {
      const int index = mesh.cells[e].patch[face];
      if (index == mesh::interior) continue;
      const mesh::Patch& patch = mesh.patch(index);
      if (!is_wall(setup.condition_names[patch.group])) continue;
      const double arc =
          mesh.dimension == 3
              ? 4 * e + face
              : patch.curve.project(mesh::face_nodes(mesh, mesh.cells[e], face).row(0));
      ordered[{patch.group, index, arc}] = {e, face};
    }
  }
  std::vector<mesh::Side> faces;
  faces.reserve(ordered.size());
  for (const auto& entry : ordered) faces.push_back(entry.second);
  return faces;
}

Row sample(const Setup& setup, const mesh::Mesh& mesh, const Row& point) {
  const Row x = setup.units.solver_position(point);
  const mesh::Location nearest = mesh::locate(mesh, x);
  const mesh::Cell& home = mesh.cells[nearest.cell];
  Row sum = Row::Zero(home.field.cols());
  int count = 0;
  for (int e = 0; e < mesh.size(); ++e) {
    const auto shares = [&](int vertex) { return mesh::local_vertex(mesh.cells[e], vertex) >= 0; };
    if (std::none_of(home.vertex.begin(), home.vertex.begin() + mesh.faces(), shares)) continue;
    const mesh::Location location = mesh::locate_in_cell(mesh, e, x);
    if (location.distance > nearest.distance + 1e-9) continue;
    sum += mesh::field_at(mesh, location);
    ++count;
  }
  return setup.primitive(sum / count);
}

std::vector<SurfacePoint> sample_walls(const Setup& setup, const mesh::Mesh& mesh, int per_edge) {
  std::vector<SurfacePoint> points;
  for (const mesh::Side side : wall_faces(setup, mesh)) {
    const mesh::Cell& cell = mesh.cells[side.cell];
    const Matrix reference = basis::points_on_face(
        mesh.dimension, side.face, basis::lagrange(mesh.dimension - 1, per_edge - 1).nodes());
    const Matrix positions = mesh.geometry_basis().values(reference) * cell.nodes;
    const Matrix states = mesh.field_basis().values(reference) * cell.field;
    for (int q = 0; q < states.rows(); ++q) {
      points.push_back({mesh.patch(cell.patch[side.face]).group,
                        setup.units.position(positions.row(q)), setup.primitive(states.row(q)),
                        side, reference.row(q)});
    }
  }
  return points;
}

std::vector<SurfacePoint> sample_line(const Setup& setup, const mesh::Mesh& mesh, int per_cell) {
  std::vector<mesh::Cell> cells = mesh.cells;
  std::sort(cells.begin(), cells.end(),
            [](auto& a, auto& b) { return a.nodes(0, 0) < b.nodes(0, 0); });
  const Matrix reference = Eigen::VectorXd::LinSpaced(per_cell, 0, 1);
  const Matrix geometry = mesh.geometry_basis().values(reference),
               field = mesh.field_basis().values(reference);
  std::vector<SurfacePoint> points;
  for (const mesh::Cell& cell : cells) {
    for (int q = 0; q < per_cell; ++q) {
      points.push_back({0, setup.units.position(geometry.row(q) * cell.nodes),
                        setup.primitive(field.row(q) * cell.field)});
    }
  }
  return points;
}

}  // namespace rankine::post
