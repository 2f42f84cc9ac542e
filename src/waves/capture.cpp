#include "waves/capture.hpp"

#include <algorithm>

#include "mesh/geometry.hpp"
#include "profile.hpp"
#include "waves/finite_volumes/relax.hpp"
#include "waves/metric.hpp"
#include "waves/sizes.hpp"

namespace rankine::waves {
namespace {

/// The vertices of each adapted mesh, over those of the last. A mesh can be only a few times finer
/// at a shock than the one before it.
constexpr std::array<double, 4> growth = {0.35, 0.55, 0.8, 1};

/// A shock that is still on its way leaves the thin triangles behind, and its smear grows by more
/// than this factor. It then gets more rounds.
constexpr double lag = 1.15;
constexpr size_t most_rounds = 10;

/// The area over which the shocks are spread, by their strength.
double smear(const Triangulation& mesh) {
  double sum = 0;
  for (const Triangle& triangle : mesh.cells) {
    const auto pressure = [&](int k) { return mesh.vertices[triangle.vertex[k]].state[3]; };
    const auto [low, high] = std::minmax({pressure(0), pressure(1), pressure(2)});
    sum += mesh.volume(triangle.vertex) *
           std::pow((1 - low / high) / mesh.vertices[triangle.vertex[0]].given_size, 2) *
           (1 - low / high);
  }
  return sum;
}

void take_states(const dg::Model& model, const mesh::Mesh& given, Triangulation& mesh) {
  const Gas gas(*model.physics->gas());
  for (Vertex& vertex : mesh.vertices) {
    const Row mean = mesh::mean_field(given, given.cells[vertex.cells.back()]);
    vertex.state = gas.from_law(model.physics->to_primitive(mean));
    vertex.state[3] = std::max(vertex.state[3], 1e-6);
  }
}

/// The parts of their pressure that outlets take in turn, if the gas comes in faster than sound.
/// All at once, it would throw the shock out of an inlet that can hold it.
constexpr std::array<double, 8> throttle = {0.4, 0.6, 0.73, 0.82, 0.89, 0.94, 0.975, 1};

bool may_unstart(const dg::Model& model, const Triangulation& mesh) {
  const Gas gas(*model.physics->gas());
  const auto is_outlet = [](const dg::Condition& condition) {
    return condition.kind == kernels::BoundaryKind::pressure_outlet;
  };
  const auto is_fast = [&](const Vertex& vertex) { return gas.mach(vertex.state) > 1; };
  return !gas.unsteady &&
         std::any_of(model.conditions.begin(), model.conditions.end(), is_outlet) &&
         std::any_of(mesh.vertices.begin(), mesh.vertices.end(), is_fast);
}

dg::Model with_back_pressure(dg::Model model, double part) {
  const int pressure = model.physics->gas()->layout.pressure();
  for (dg::Condition& condition : model.conditions) {
    if (condition.kind == kernels::BoundaryKind::pressure_outlet)
      condition.data[pressure] = condition.data[pressure] * dg::constant(part);
  }
  return model;
}

void follow_curvature(Triangulation& mesh) {
  SizeLimits limits;
  for (const mesh::Curve& line : mesh.lines) limits.follow(line, 0);
  for (Vertex& vertex : mesh.vertices) limits.apply(vertex);
  mesh.remesh([&](Vertex& vertex) { limits.apply(vertex); });
  for (Vertex& vertex : mesh.vertices) vertex.given_size = 1 / std::sqrt(vertex.metric(0, 0));
}

}  // namespace

Triangulation first_triangulation(const mesh::Mesh& given) {
  Triangulation mesh(given);
  follow_curvature(mesh);
  return mesh;
}

mesh::Mesh to_cells(const dg::Model& model, const mesh::Mesh& given, const Triangulation& mesh) {
  const Gas gas(*model.physics->gas());
  mesh::Mesh cells{2, 1, 1, mesh.vertex_count(), {}, given.patches};
  for (const Triangle& triangle : mesh.cells) {
    mesh::Cell& cell = cells.cells.emplace_back();
    cell.nodes.resize(3, 2);
    cell.field.resize(3, model.physics->components());
    for (int k = 0; k < 3; ++k) {
      const Vertex& vertex = mesh.vertices[cell.vertex[k] = triangle.vertex[k]];
      const int node = cells.field_basis().vertex_node(k);
      cell.patch[k] = triangle.surface[k];
      cell.nodes.row(node) = vertex.x;
      cell.field.row(node) = model.physics->from_primitive(gas.to_law(vertex.state));
    }
    cell.target = mesh::affine_jacobian(cells, cell);
  }
  return cells;
}

Captured capture(const dg::Model& model, const mesh::Mesh& given, double vertices,
                 const std::function<bool(const Captured&)>& go_on) {
  const kernels::Region region("capture");
  Captured result{Triangulation(given), {}};
  Triangulation& mesh = result.mesh;
  take_states(model, given, mesh);
  for (const mesh::Patch& patch : *given.patches) result.groups.push_back(patch.group);
  follow_curvature(mesh);

  const bool throttles = may_unstart(model, mesh);
  dg::Model present = throttles ? with_back_pressure(model, 0.01) : model;
  const auto solve = [&](const Relaxation& relaxation) {
    result.change = relax(present, result.groups, relaxation, mesh);
  };
  const auto is_unsettled = [&] { return result.change > later_relaxation.tolerance; };
  // Returns whether a shock lags. One may also set off only on a finer mesh, as a Mach stem does.
  const auto adapt = [&](double part) {
    set_sizes_for_capture(part * vertices, find_corners(model, result.groups, mesh), mesh);
    mesh.remesh();
    const double before = smear(mesh), last_change = result.change;
    const bool was_settled = !is_unsettled();
    solve(later_relaxation);
    return smear(mesh) > lag * before ||
           (is_unsettled() && (was_settled || 2 * result.change < last_change));
  };
  solve(first_relaxation);
  solve(later_relaxation);
  bool lags = false;
  for (size_t round = 0; round < growth.size() && go_on(result); ++round)
    lags = adapt(growth[round]);
  for (size_t step = 0; throttles && step < throttle.size() && go_on(result); ++step) {
    present = with_back_pressure(model, throttle[step]);
    solve(later_relaxation);
    lags = adapt(1);
  }
  // An inlet that has thrown out its shock takes a while to show where its gas will go.
  result.surges = throttles && is_unsettled();
  for (size_t round = growth.size();
       (lags || result.surges) && round < most_rounds && go_on(result); ++round) {
    lags = adapt(1);
    result.surges = result.surges && is_unsettled();
  }
  return result;
}

}  // namespace rankine::waves
