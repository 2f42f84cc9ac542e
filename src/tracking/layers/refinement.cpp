#include "tracking/layers/refinement.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "mesh/editor.hpp"
#include "mesh/geometry.hpp"
#include "tracking/layers/wall_errors.hpp"
#include "tracking/shocks.hpp"

namespace rankine::tracking {
namespace {

/// The relative jump between cells that goes with a relative error of 1 on the wall.
constexpr double jump_by_error = 0.5;
/// A triangle is thin if its shortest edge is under this part of the next.
constexpr double thin = 0.4;
/// A short edge is halved unless the field is this much smoother along it than along the others.
constexpr double smoother = 0.2;

class Marks {
 public:
  explicit Marks(const mesh::Mesh& mesh) : mesh_(mesh) {}

  /// The faces of a triangle, from the shortest.
  std::array<int, 3> by_length(int e) const {
    std::array<int, 3> faces = {0, 1, 2};
    std::sort(faces.begin(), faces.end(),
              [&](int a, int b) { return length(e, a) < length(e, b); });
    return faces;
  }
  bool is_thin(int e) const {
    return length(e, by_length(e)[0]) < thin * length(e, by_length(e)[1]);
  }
  bool add(int e, int face) { return edges_.emplace(ends(e, face), length(e, face)).second; }

  /// Halving one long edge of a thin triangle alone would leave an angle near 180°. In any other,
  /// the longest edge goes too, as in Rivara's bisection.
  void close() {
    for (bool changed = true; changed;) {
      changed = false;
      for (int e = 0; e < mesh_.size(); ++e) {
        const auto [shortest, middle, longest] = by_length(e);
        const auto has = [&](int face) { return edges_.count(ends(e, face)) > 0; };
        if (has(middle) || (has(shortest) && !is_thin(e) && !mesh_.cells[e].in_layer))
          changed |= add(e, longest);
        if (has(longest) && is_thin(e)) changed |= add(e, middle);
      }
    }
  }

  /// The longest first.
  std::vector<std::tuple<double, int, int>> list() const {
    std::vector<std::tuple<double, int, int>> result;
    result.reserve(edges_.size());
    for (const auto& [edge, size] : edges_) result.emplace_back(-size, edge.first, edge.second);
    std::sort(result.begin(), result.end());
    return result;
  }

 private:
  double length(int e, int face) const {
    return mesh::edge_length(mesh_, mesh_.cells[e], {(face + 1) % 3, (face + 2) % 3});
  }
  std::pair<int, int> ends(int e, int face) const {
    const std::array<int, 4>& vertex = mesh_.cells[e].vertex;
    return std::minmax(vertex[(face + 1) % 3], vertex[(face + 2) % 3]);
  }

  const mesh::Mesh& mesh_;
  std::map<std::pair<int, int>, double> edges_;
};

void cut_marked(Marks& marks, mesh::Mesh& mesh) {
  marks.close();
  mesh::Editor editor(mesh);
  for (const auto& [length, a, b] : marks.list()) editor.cut(a, b);
}

/// (point, quantity): the velocity over a speed, and the logarithm of the temperature.
Matrix viscous_variables(const dg::Physics& physics, const Matrix& states, double speed) {
  Matrix result(states.rows(), 3);
  for (int q = 0; q < states.rows(); ++q) {
    const Row w = physics.to_primitive(states.row(q));
    result.row(q) << w[1] / speed, w[2] / speed, std::log(std::abs(w[3] / w[0]) + 1e-12);
  }
  return result;
}

/// The highest difference of those along a face.
double roughness(const dg::Physics& physics, const mesh::Mesh& mesh, mesh::Side side,
                 double speed) {
  Matrix values = viscous_variables(
      physics,
      mesh.cells[side.cell].field(mesh.field_basis().face_nodes(side.face), Eigen::indexing::all),
      speed);
  for (Eigen::Index n = values.rows() - 1; n > 0; --n)
    values = (values.bottomRows(n) - values.topRows(n)).eval();
  return values.norm();
}

double greatest_speed(const dg::Physics& physics, const mesh::Mesh& mesh, bool in_layers) {
  double speed = 1e-12;
  for (const mesh::Cell& cell : mesh.cells) {
    if (in_layers && !cell.in_layer) continue;
    speed = std::max(
        speed, physics.gas()->velocity(physics.to_primitive(mesh::mean_field(mesh, cell))).norm());
  }
  return speed;
}

/// The roughness along a triangle's shortest edge, and the lesser of those along the others.
std::pair<double, double> measure_roughness(const dg::Physics& physics, const mesh::Mesh& mesh,
                                            const Marks& marks, int e, double speed) {
  const auto [shortest, middle, longest] = marks.by_length(e);
  const auto along = [&](int face) { return roughness(physics, mesh, {e, face}, speed); };
  return {along(shortest), std::min(along(middle), along(longest))};
}

void mark_jumps(const dg::Physics& physics, const mesh::Mesh& mesh, const NoSlipWalls& walls,
                const WallErrors& errors, double tolerance, Marks& marks) {
  const mesh::Neighbours neighbours = mesh::find_neighbours(mesh);
  std::set<int> in_layers;
  for (const mesh::Cell& cell : mesh.cells) {
    if (cell.in_layer) in_layers.insert(cell.vertex.begin(), cell.vertex.begin() + 3);
  }
  const double speed = greatest_speed(physics, mesh, true);
  for (int e = 0; e < mesh.size(); ++e) {
    const mesh::Cell& cell = mesh.cells[e];
    const auto is_in_layer = [&](int vertex) { return in_layers.count(vertex) > 0; };
    if (cell.damping > 0 || std::none_of(cell.vertex.begin(), cell.vertex.end(), is_in_layer) ||
        walls.is_singular(cell.nodes.colwise().mean()))
      continue;
    if (errors.of(walls.nearest(cell.nodes.colwise().mean()).face) <= tolerance) continue;
    double jump = 0;
    for (int face = 0; face < 3; ++face) {
      const mesh::Side other = neighbours[e][face];
      if (!other.exists() ||
          (!cell.in_layer && measure_jump(physics, mesh, {e, face}, other).kind == JumpKind::shock))
        continue;
      const Traces traces = sample_traces(mesh, {e, face}, other);
      jump = std::max(jump, (viscous_variables(physics, traces.near, speed) -
                             viscous_variables(physics, traces.far, speed))
                                    .norm() /
                                std::sqrt(traces.near.rows()));
    }
    if (jump < jump_by_error * tolerance) continue;
    const auto [across, lengthwise] = measure_roughness(physics, mesh, marks, e, speed);
    marks.add(e, marks.by_length(e)[marks.is_thin(e) && across > smoother * lengthwise ? 0 : 2]);
  }
}

}  // namespace

int refine_layers(const dg::Model& model, double tolerance, mesh::Mesh& mesh) {
  const int before = mesh.size();
  const NoSlipWalls walls(model, mesh);
  const WallErrors errors(model, mesh, walls);
  Marks marks(mesh);
  std::set<int> coarse;  // Vertices whose first level is too high.
  for (size_t f = 0; f < walls.faces().size(); ++f) {
    const NoSlipWalls::Face& face = walls.faces()[f];
    if (errors.of(f) <= tolerance) continue;
    if (errors.along[f] > tolerance || !marks.is_thin(face.side.cell)) {
      marks.add(face.side.cell, face.side.face);
    } else {
      coarse.insert(face.vertices.begin(), face.vertices.end());
    }
  }
  for (int e = 0; e < mesh.size(); ++e) {
    const std::array<int, 4>& vertices = mesh.cells[e].vertex;
    const auto is_coarse = [&](int vertex) { return coarse.count(vertex) > 0; };
    if (std::any_of(vertices.begin(), vertices.end(), is_coarse) && marks.is_thin(e))
      marks.add(e, marks.by_length(e)[0]);
  }
  mark_jumps(*model.physics, mesh, walls, errors, tolerance, marks);
  cut_marked(marks, mesh);
  return mesh.size() - before;
}

void refine_stretched(const dg::Physics& physics, const std::vector<int>& bisections,
                      mesh::Mesh& mesh) {
  Marks marks(mesh);
  const double speed = greatest_speed(physics, mesh, false);
  for (int e = 0; e < mesh.size(); ++e) {
    if (bisections[e] == 0) continue;
    const auto [shortest, middle, longest] = marks.by_length(e);
    const auto [across, lengthwise] = measure_roughness(physics, mesh, marks, e, speed);
    if (marks.is_thin(e) ? across > smoother * lengthwise : bisections[e] > 1)
      marks.add(e, shortest);
    if (!marks.is_thin(e) || lengthwise > smoother * across) marks.add(e, longest);
  }
  cut_marked(marks, mesh);
}

}  // namespace rankine::tracking
