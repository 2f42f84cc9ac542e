#include "waves/space/capture.hpp"

#include "profile.hpp"
#include "waves/finite_volumes/relax.hpp"
#include "waves/space/metric.hpp"

namespace rankine::waves::space {
namespace {

/// The vertices of each adapted mesh, over those of the last.
constexpr std::array<double, 5> growth = {0.15, 0.3, 0.5, 0.75, 1};
constexpr Remeshing quick = {3, 0.25};

}  // namespace

Captured capture(const dg::Model& model, const mesh::Mesh& given, double vertices,
                 const std::function<bool(const Captured&)>& go_on) {
  const kernels::Region region("capture");
  Captured result{Tetrahedralization(given), {}};
  Tetrahedralization& mesh = result.mesh;
  for (const mesh::Patch& patch : *given.patches) result.groups.push_back(patch.group);
  for (Vertex& vertex : mesh.vertices) {
    vertex.state = model.physics->to_primitive(vertex.state.transpose());
    vertex.state[4] = std::max(vertex.state[4], 1e-6);
  }
  // Thin cells would leave a wall no room to take its true shape, so that comes first.
  follow_boundary(mesh);
  mesh.remesh(Background(mesh), quick);
  for (int patch = 0; patch < mesh.patch_count(); ++patch) {
    if (model.conditions[result.groups[patch]].kind == kernels::BoundaryKind::slip_wall)
      limit_sizes_at_noses(patch, mesh);
  }
  mesh.remesh(Background(mesh), quick);
  relax(model, result.groups, first_relaxation, mesh);
  for (size_t round = 0;; ++round) {
    result.change = relax(model, result.groups, later_relaxation, mesh);
    if (round == growth.size() || !go_on(result)) return result;
    set_metric_for_capture(*model.physics->gas(), growth[round] * vertices, mesh);
    mesh.remesh(Background(mesh), quick);
  }
}

}  // namespace rankine::waves::space
