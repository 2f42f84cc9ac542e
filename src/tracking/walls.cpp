#include "tracking/walls.hpp"

#include <algorithm>

namespace rankine::tracking {

std::optional<Body> find_body_in_far_field(const dg::Model& model, const mesh::Mesh& mesh) {
  const std::optional<dg::Gas>& gas = model.physics->gas();
  if (!gas || gas->unsteady || mesh.dimension != 2) return std::nullopt;
  const auto at = [](const mesh::Patch& patch, double part) -> Row {
    return patch.curve.at(part * patch.curve.length()).position;
  };
  std::vector<Row> far_ends;
  for (const mesh::Patch& patch : *mesh.patches) {
    const dg::Condition& condition = model.conditions[patch.group];
    if (condition.kind == kernels::BoundaryKind::slip_wall) continue;
    if (condition.kind != kernels::BoundaryKind::farfield ||
        gas->mach(dg::evaluate(condition.data, at(patch, 0))) >= 1)
      return std::nullopt;
    far_ends.insert(far_ends.end(), {at(patch, 0), at(patch, 1)});
  }
  Row low = Row::Constant(2, HUGE_VAL), high = -low;
  for (const mesh::Patch& patch : *mesh.patches) {
    const auto is_end = [&](const Row& end) {
      return std::min((at(patch, 0) - end).norm(), (at(patch, 1) - end).norm()) <
             1e-7 * patch.curve.length();
    };
    if (std::any_of(far_ends.begin(), far_ends.end(), is_end)) continue;
    for (const Matrix& piece : patch.curve.pieces()) {
      low = low.cwiseMin(piece.colwise().minCoeff());
      high = high.cwiseMax(piece.colwise().maxCoeff());
    }
  }
  if (far_ends.empty() || low[0] > high[0]) return std::nullopt;
  return Body{(low + high) / 2, (high - low).norm()};
}

bool walls_are_flat(const dg::Model& model, const mesh::Mesh& mesh) {
  return std::all_of(mesh.patches->begin(), mesh.patches->end(), [&](const mesh::Patch& patch) {
    return model.conditions[patch.group].kind != kernels::BoundaryKind::slip_wall ||
           patch.surface.flat();
  });
}

}  // namespace rankine::tracking
