#include "tracking/layers/layering.hpp"

#include <algorithm>

#include "mesh/editor.hpp"
#include "mesh/extrusion.hpp"
#include "mesh/geometry.hpp"
#include "tracking/layers/estimate.hpp"
#include "tracking/repair.hpp"
#include "tracking/shocks.hpp"

namespace rankine::tracking {
namespace {

/// By degree: the layers that it needs over those of degree 3, and the most that a face may turn.
constexpr std::array<double, 5> fineness_by_degree = {3, 3, 1.7, 1.15, 0.9};
constexpr std::array<double, 5> turn_by_degree = {0.07, 0.07, 0.14, 0.2, 0.3};
/// Tetrahedra are so dear that they aim at a few percent.
constexpr double fineness_in_3d = 0.65;
/// One more level lies this many times as far out as the layer's edge, in case that is guessed low.
constexpr double outer_growth = 2.2;
/// A direction with this cosine to the flow would push a leading edge upstream.
constexpr double upstream = -0.2;
/// A face is halved if the layer gains more than this part of its age on it.
constexpr double most_gain = 0.55;
/// Under a strong shock that ends once the layer is this part of the face thick. Nearer to the
/// edge, the layer would push the shock further than its faces can follow.
constexpr double most_slope = 0.05;
/// Of a face, over the walls' extent. A uniform inviscid flow leaves the cells far larger.
constexpr double most_length = 0.2;
/// In radians, between the gas and the normal of a shock.
constexpr double nearly_normal = 0.15;
constexpr double slow = 0.2;        ///< A Mach number.
constexpr double touching = 1e-10;  ///< A distance that is only rounding.
constexpr int most_rounds = 24;

double turn_of(const mesh::Mesh& mesh, mesh::Side side) {
  const Matrix normals = mesh::sample_face(mesh, side, 9).normal.rowwise().normalized();
  return std::acos(std::min((normals * normals.transpose()).minCoeff(), 1.0));
}

/// Halves the faces of a shock that is nearly normal, and the cells of slow gas. That gas washes
/// the stagnation point, whose heating feels the least vorticity that they make.
void resolve_normal_shocks(const dg::Model& model, mesh::Mesh& mesh) {
  const dg::Physics& physics = *model.physics;
  const mesh::Neighbours neighbours = mesh::find_neighbours(mesh);
  std::vector<std::vector<int>> edges;
  for (const mesh::Side side : tracked_faces(physics, mesh, true)) {
    const Traces traces = sample_traces(mesh, side, neighbours[side.cell][side.face]);
    double cosine = 0;
    for (int q = 0; q < traces.near.rows(); ++q) {
      const Row flow = physics.gas()->velocity(physics.to_primitive(traces.near.row(q)) +
                                               physics.to_primitive(traces.far.row(q)));
      cosine = std::max(cosine, std::abs(flow.normalized().dot(traces.normal.row(q).normalized())));
    }
    if (cosine > std::cos(nearly_normal)) edges.push_back(mesh::side_vertices(mesh, side));
  }
  if (edges.empty()) return;
  {
    mesh::Editor editor(mesh);
    for (const std::vector<int>& edge : edges) editor.split(edge[0], edge[1]);
  }
  std::vector<int> bisections;
  for (const mesh::Cell& cell : mesh.cells) {
    const double mach = physics.gas()->mach(physics.to_primitive(mesh::mean_field(mesh, cell)));
    bisections.push_back(mach < slow && cell.damping == 0 ? 2 : 0);
  }
  // A shorter face on the wall would only let finer eddies grow there.
  const NoSlipWalls walls(model, mesh);
  for (const NoSlipWalls::Face& face : walls.faces()) bisections[face.side.cell] = 0;
  mesh::refine(mesh, bisections);
}

class Layering {
 public:
  Layering(const dg::Model& model, mesh::Mesh& mesh)
      : model_(model), mesh_(mesh), walls_(model, mesh), growth_(*model.physics, mesh, walls_) {}

  void raise(double fineness) {
    std::vector<mesh::Side> sides;
    std::map<int, std::vector<double>> levels;
    for (const NoSlipWalls::Face& face : walls_.faces()) sides.push_back(face.side);
    mesh::Extrusion extrusion(mesh_, sides);
    for (int f = 0; f < static_cast<int>(sides.size()); ++f) {
      const NoSlipWalls::Face& face = walls_.faces()[f];
      for (int k = 0; k < mesh_.dimension; ++k) {
        const int vertex = face.vertices[k];
        const Row &outer = growth_.outer.at(vertex),
                  flow = model_.physics->gas()->velocity(outer).normalized();
        const bool leads = growth_.gain[f] > most_gain &&
                           (face.centre - face.corners.row(k)).dot(flow) > 0 &&
                           extrusion.direction(vertex).normalized().dot(flow) < upstream;
        if (leads) levels[vertex] = {};
        if (levels.count(vertex) > 0) continue;
        std::vector<double>& own = levels[vertex] =
            profile({f, Row::Unit(mesh_.dimension, k), face.corners.row(k)}, outer)
                .levels(fineness);
        if (!own.empty()) own.push_back(outer_growth * own.back());
      }
    }
    extrusion.raise(levels);
  }

  void fill() {
    const dg::Physics& physics = *model_.physics;
    const Matrix to_field = mesh_.geometry_basis().values(mesh_.field_basis().nodes());
    for (mesh::Cell& cell : mesh_.cells) {
      if (!feels_wall(cell)) continue;
      const Matrix places = to_field * cell.nodes;
      for (int n = 0; n < places.rows(); ++n) {
        NoSlipWalls::Foot foot = walls_.nearest(places.row(n));
        // The layers fan out from a leading edge, where each has a state of its own.
        if (foot.distance < touching && walls_.is_singular(foot.position) && !is_on_wall(cell))
          foot = walls_.nearest(places.colwise().mean());
        cell.field.row(n) = physics.from_primitive(
            profile(foot, physics.to_primitive(cell.field.row(n))).state_at(foot.distance));
      }
    }
    restore_admissibility(physics, mesh_, true);
  }

 private:
  bool is_on_wall(const mesh::Cell& cell) const {
    return std::any_of(cell.patch.begin(), cell.patch.end(), [&](int patch) {
      return patch != mesh::interior &&
             kernels::is_no_slip(model_.conditions[mesh_.patch(patch).group].contact);
    });
  }

  bool feels_wall(const mesh::Cell& cell) const {
    if (cell.damping >= mesh::strong_damping) return false;
    const Matrix corners = mesh::corners(mesh_, cell);
    const auto is_near = [&](const auto& corner) {
      const NoSlipWalls::Foot foot = walls_.nearest(corner);
      return foot.distance > touching &&
             foot.distance < profile(foot, outer_at(foot)).thickness() &&
             !walls_.is_singular(foot.position);
    };
    return cell.in_layer || is_on_wall(cell) ||
           std::any_of(corners.rowwise().begin(), corners.rowwise().end(), is_near);
  }

  Row outer_at(const NoSlipWalls::Foot& foot) const {
    Row sum = Row::Zero(model_.physics->components());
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
    return {*model_.physics->gas(),
            *model_.transport,
            outer,
            wall.contact,
            dg::evaluate(wall.data, foot.position),
            age};
  }

  const dg::Model& model_;
  mesh::Mesh& mesh_;
  NoSlipWalls walls_;
  LayerGrowth growth_;
};

}  // namespace

void add_layers(const dg::Model& model, double fineness, mesh::Mesh& mesh) {
  if (NoSlipWalls(model, mesh).faces().empty()) return;
  Layering layering(model, mesh);
  layering.raise(fineness * fineness_by_degree[std::min(mesh.degree, 4)] *
                 (mesh.dimension == 3 ? fineness_in_3d : 1));
  layering.fill();
}

void resolve_walls(const dg::Model& model, bool strong_shocks, mesh::Mesh& mesh) {
  const double most_turn = turn_by_degree[std::min(mesh.degree, 4)];
  resolve_normal_shocks(model, mesh);
  for (int round = 0; round < most_rounds; ++round) {
    const NoSlipWalls walls(model, mesh);
    const LayerGrowth growth(*model.physics, mesh, walls);
    std::vector<int> bisections(mesh.size(), 0);
    for (size_t f = 0; f < walls.faces().size(); ++f) {
      const NoSlipWalls::Face& face = walls.faces()[f];
      const double size = 2 * face.radius / walls.least_face();
      const bool grows =
          size > 1 && growth.gain[f] > most_gain &&
          !(strong_shocks && growth.thickness_on(model, face) > most_slope * 2 * face.radius);
      // A kink that is no corner would draw refinement without end.
      if (grows || 2 * face.radius > most_length * walls.extent() ||
          (size > 0.01 && turn_of(mesh, face.side) > most_turn))
        bisections[face.side.cell] = 1;
    }
    const int before = mesh.size();
    mesh::refine(mesh, bisections);
    if (mesh.size() == before) break;
  }
  restore_admissibility(*model.physics, mesh);
}

}  // namespace rankine::tracking
