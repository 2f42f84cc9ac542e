#include "tracking/layers/layering.hpp"

#include <algorithm>
#include <set>

#include "mesh/editor.hpp"
#include "mesh/geometry.hpp"
#include "tracking/layers/estimate.hpp"
#include "tracking/repair.hpp"

namespace rankine::tracking {
namespace {

double env(const char* n, double v) { return getenv(n) ? atof(getenv(n)) : v; }

/// By degree: the layers that it needs over those of degree 3, and the most that a face may turn.
constexpr std::array<double, 5> fineness_by_degree = {3, 3, 1.7, 1, 0.8};
constexpr std::array<double, 5> turn_by_degree = {0.07, 0.07, 0.14, 0.28, 0.35};
/// Beyond the boundary layer, each level is this many times as far from the wall as the last.
constexpr double outer_growth = 3;
/// An edge is cut only if it reaches this many times as far as the level.
constexpr double room = 1.5;
/// The nodes of cells within so many thicknesses never move. On a curved wall, the least slide
/// would invert a thin cell.
constexpr double pinned_reach = 4;
/// A face is halved if the layer gains more than this part of its age on it, down to this part of
/// the walls' extent. What lies under that shifts the origin of the layer by about a third of it.
constexpr double most_gain = 0.55, least_face = 2e-3;
constexpr int most_rounds = 24;

double turn_of(const mesh::Mesh& mesh, mesh::Side side) {
  const Matrix normals = mesh::sample_face(mesh, side, 9).normal.rowwise().normalized();
  return std::acos(std::min((normals * normals.transpose()).minCoeff(), 1.0));
}

class Layering {
 public:
  Layering(const dg::Model& model, mesh::Mesh& mesh)
      : model_(model), mesh_(mesh), walls_(model, mesh), growth_(*model.physics, mesh, walls_) {}

  void cut(double fineness) {
    mesh::Editor editor(mesh_);
    part_walls(editor);
    std::map<int, std::vector<double>> levels;
    size_t deepest = 0;
    for (const auto& [vertex, age] : growth_.age) {
      const Row x = position(editor, vertex);
      std::vector<double>& own = levels[vertex] =
          profile(walls_.nearest(x), growth_.outer.at(vertex)).levels(fineness);
      double reach = 0;
      for (const int other : neighbours(editor, vertex))
        reach = std::max(reach, walls_.nearest(position(editor, other)).distance);
      while (!own.empty() && room * own.back() < reach) own.push_back(outer_growth * own.back());
      deepest = std::max(deepest, own.size());
    }
    // From the outside in, so that each cut leaves a strip of two cells for each edge.
    for (size_t level = deepest; level-- > 0;) {
      for (const auto& [vertex, own] : levels) {
        if (level >= own.size()) continue;
        for (const int other : neighbours(editor, vertex))
          cut_at(editor, vertex, other, own[level]);
      }
    }
  }

  void fill() {
    const dg::Physics& physics = *model_.physics;
    const Matrix to_field = mesh_.geometry_basis().values(mesh_.field_basis().nodes());
    for (mesh::Cell& cell : mesh_.cells) {
      double nearest = HUGE_VAL, farthest = 0;  // In thicknesses.
      const Matrix corners = mesh::corners(mesh_, cell);
      for (const auto corner : corners.rowwise()) {
        const NoSlipWalls::Foot foot = walls_.nearest(corner);
        const double height = foot.distance / profile(foot, outer_at(foot)).thickness();
        nearest = std::min(nearest, height);
        farthest = std::max(farthest, height);
      }
      const auto is_new = [&](int vertex) { return vertex >= first_new_; };
      cell.in_layer =
          farthest < pinned_reach && std::any_of(cell.vertex.begin(), cell.vertex.end(), is_new);
      if (cell.in_layer && cell.damping < mesh::strong_damping) cell.damping = 0;
      if (nearest > 1.5 || cell.damping >= mesh::strong_damping) continue;
      const Matrix places = to_field * cell.nodes;
      for (int n = 0; n < places.rows(); ++n) {
        const NoSlipWalls::Foot foot = walls_.nearest(places.row(n));
        cell.field.row(n) = physics.from_primitive(
            profile(foot, physics.to_primitive(cell.field.row(n))).state_at(foot.distance));
      }
    }
    restore_admissibility(physics, mesh_, true);
  }

 private:
  bool is_on_wall(int vertex) const { return growth_.age.count(vertex) > 0; }

  Row position(const mesh::Editor& editor, int vertex) const {
    const mesh::Cell& cell = mesh_.cells[editor.cells_around(vertex)[0]];
    return cell.nodes.row(mesh_.geometry_basis().vertex_node(mesh::local_vertex(cell, vertex)));
  }

  /// Those off the walls, or else those on them.
  std::set<int> neighbours(const mesh::Editor& editor, int vertex, bool on_wall = false) const {
    std::set<int> result;
    for (const int e : editor.cells_around(vertex)) {
      for (int v = 0; v < mesh_.faces(); ++v) {
        const int other = mesh_.cells[e].vertex[v];
        if (other != vertex && is_on_wall(other) == on_wall) result.insert(other);
      }
    }
    return result;
  }

  /// Halves each edge that runs through the gas from wall to wall.
  void part_walls(mesh::Editor& editor) {
    std::set<std::pair<int, int>> along;
    for (const NoSlipWalls::Face& face : walls_.faces()) {
      for (const int a : face.vertices) {
        for (const int b : face.vertices) along.emplace(a, b);
      }
    }
    for (const auto& [vertex, age] : growth_.age) {
      for (const int other : neighbours(editor, vertex, true)) {
        if (along.count({vertex, other}) == 0) editor.cut(vertex, other, 0.5);
      }
    }
    first_new_ = mesh_.vertex_limit;
  }

  void cut_at(mesh::Editor& editor, int vertex, int other, double level) const {
    const mesh::Cell& cell = mesh_.cells[editor.cells_around(vertex, other)[0]];
    const Matrix ends = basis::reference_vertices(mesh_.dimension);
    const auto height = [&](double part) {
      const Matrix place = (1 - part) * ends.row(mesh::local_vertex(cell, vertex)) +
                           part * ends.row(mesh::local_vertex(cell, other));
      return walls_.nearest(mesh_.geometry_basis().values(place) * cell.nodes).distance;
    };
    const double whole = height(1);
    if (whole < room * level) return;
    // An edge that leaves a convex wall at a small angle rises as the square of its length.
    double part = level / whole;
    for (int k = 0; k < 2; ++k)
      part = std::min(part * std::pow(level / (height(part) + 1e-3 * level), 0.8), 0.8);
    editor.cut(vertex, other, part);
  }

  Row outer_at(const NoSlipWalls::Foot& foot) const {
    Row sum = Row::Zero(mesh_.dimension + 2);
    for (int k = 0; k < mesh_.dimension; ++k)
      sum += foot.weights[k] * growth_.outer.at(walls_.faces()[foot.face].vertices[k]);
    return sum;
  }

  LayerProfile profile(const NoSlipWalls::Foot& foot, const Row& outer) const {
    const NoSlipWalls::Face& face = walls_.faces()[foot.face];
    double age = 0;
    for (int k = 0; k < mesh_.dimension; ++k)
      age += foot.weights[k] * growth_.age.at(face.vertices[k]);
    const dg::Condition& wall = model_.conditions[face.group];
    return {*model_.transport, outer, wall.contact, dg::evaluate(wall.data, foot.position), age};
  }

  const dg::Model& model_;
  mesh::Mesh& mesh_;
  NoSlipWalls walls_;
  LayerGrowth growth_;
  int first_new_ = 0;  ///< The first vertex of the layers.
};

}  // namespace

void add_layers(const dg::Model& model, double fineness, mesh::Mesh& mesh) {
  if (NoSlipWalls(model, mesh).faces().empty()) return;
  Layering layering(model, mesh);
  layering.cut(env("FINE", 1) * fineness * fineness_by_degree[std::min(mesh.degree, 4)]);
  layering.fill();
}

void resolve_walls(const dg::Model& model, mesh::Mesh& mesh) {
  const double most_turn = env("TURN", 1) * turn_by_degree[std::min(mesh.degree, 4)];
  for (int round = 0; round < most_rounds; ++round) {
    const NoSlipWalls walls(model, mesh);
    const LayerGrowth growth(*model.physics, mesh, walls);
    const double least = env("LEAST", least_face) * walls.extent();
    std::vector<int> bisections(mesh.size(), 0);
    for (size_t f = 0; f < walls.faces().size(); ++f) {
      const NoSlipWalls::Face& face = walls.faces()[f];
      if (2 * face.radius > least &&
          (growth.gain[f] > most_gain || turn_of(mesh, face.side) > most_turn))
        bisections[face.side.cell] = 1;
    }
    const int before = mesh.size();
    mesh::refine(mesh, bisections);
    if (mesh.size() == before) break;
  }
  restore_admissibility(*model.physics, mesh);
}

}  // namespace rankine::tracking
