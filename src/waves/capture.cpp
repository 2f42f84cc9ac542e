#include "waves/capture.hpp"

#include <algorithm>

#include "mesh/geometry.hpp"
#include "profile.hpp"
#include "waves/finite_volumes.hpp"
#include "waves/metric.hpp"
#include "waves/remeshing.hpp"
#include "waves/sizes.hpp"

namespace rankine::waves {
namespace {

/// Shocks travel to their places on the first mesh, where that is cheap.
constexpr Relaxation first_relaxation = {false, 1, 1e-3, 150};
constexpr Relaxation later_relaxation = {true, 5, 1.5e-3, 50};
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
  for (const Triangle& triangle : mesh.triangles) {
    const auto pressure = [&](int k) { return mesh.vertices[triangle.vertex[k]].state[3]; };
    const auto [low, high] = std::minmax({pressure(0), pressure(1), pressure(2)});
    sum += mesh.area(triangle) *
           std::pow((1 - low / high) / mesh.vertices[triangle.vertex[0]].given_size, 2) *
           (1 - low / high);
  }
  return sum;
}

void take_states(const dg::Model& model, const mesh::Mesh& given, Triangulation& mesh) {
  const Gas gas(*model.physics->gas());
  for (Vertex& vertex : mesh.vertices) {
    const Row mean = mesh::mean_field(given, given.cells[vertex.triangle]);
    vertex.state = gas.from_law(model.physics->to_primitive(mean));
    vertex.state[3] = std::max(vertex.state[3], 1e-6);
  }
}

}  // namespace

Captured capture(const dg::Model& model, const mesh::Mesh& given, double vertices,
                 const std::function<bool(const Captured&)>& go_on) {
  const kernels::Region region("capture");
  Captured result{Triangulation(given), {}};
  Triangulation& mesh = result.mesh;
  take_states(model, given, mesh);
  SizeLimits limits;
  for (const mesh::Patch& patch : *given.patches) {
    result.groups.push_back(patch.group);
    limits.follow(patch.curve, 0);
  }
  for (Vertex& vertex : mesh.vertices) limits.apply(vertex);
  remesh(mesh, [&](Vertex& vertex) { limits.apply(vertex); });
  for (Vertex& vertex : mesh.vertices) vertex.given_size = vertex.size(0, 0);

  const auto solve = [&](const Relaxation& relaxation) {
    const kernels::Region part("finite volumes");
    const Relaxed relaxed = relax(model, result.groups, relaxation, mesh);
    result.steps += relaxed.steps;
    result.change = relaxed.change;
  };
  solve(first_relaxation);
  solve(later_relaxation);
  bool lags = false;
  for (size_t round = 0; (round < growth.size() || (lags && round < most_rounds)) && go_on(result);
       ++round) {
    const double part = growth[std::min(round, growth.size() - 1)];
    set_sizes_for_capture(part * vertices, find_corners(model, result.groups, mesh), mesh);
    remesh(mesh);
    const double before = smear(mesh);
    solve(later_relaxation);
    lags = smear(mesh) > lag * before;
  }
  return result;
}

}  // namespace rankine::waves
