#include "adapt/wall_trace.hpp"

#include <algorithm>

#include "basis/quadrature.hpp"
#include "dg/wall_flux.hpp"
#include "mesh/geometry.hpp"

namespace rankine::adapt {
namespace {

/// Near the recovery temperature the heat flux is a small difference. It is then measured against
/// this part of the work of the shear.
constexpr double least_heat = 0.1;

/// The walls are cut into about so many stretches. Means over those leave out the ripples from
/// face to face, which no force feels.
constexpr double stretch_count = 24;

/// Only the patches of the highest rank count.
int rank_of(const dg::Model& model, const mesh::Patch& patch) {
  const dg::Condition& condition = model.conditions[patch.group];
  if (kernels::is_no_slip(condition.contact)) return 3;
  if (condition.kind != kernels::BoundaryKind::slip_wall) return 0;
  const Row middle = patch.curve.at(patch.curve.length() / 2).position;
  const bool on_axis =
      !model.area.empty() &&
      dg::evaluate(model.area, middle) < 1e-6 * dg::evaluate(model.area, middle + Row::Unit(2, 1));
  return on_axis ? 1 : 2;
}

}  // namespace

WallTrace::WallTrace(const dg::Model& model, const mesh::Mesh& mesh) {
  std::vector<int> ranks;
  for (const mesh::Patch& patch : *mesh.patches) ranks.push_back(rank_of(model, patch));
  const int highest = *std::max_element(ranks.begin(), ranks.end());
  double length = 0;
  for (size_t k = 0; k < ranks.size(); ++k)
    length += ranks[k] == highest ? (*mesh.patches)[k].curve.length() : 0;
  for (int e = 0; e < mesh.size(); ++e) {
    const mesh::Cell& cell = mesh.cells[e];
    const Row mean = model.physics->to_primitive(mesh::mean_field(mesh, cell));
    const double speed = model.physics->gas()->velocity(mean).norm();
    speed_ = std::max(speed_, speed);
    dynamic_pressure_ = std::max(dynamic_pressure_, mean[0] * speed * speed / 2);
    for (int face = 0; face < 3; ++face) {
      if (cell.patch[face] != mesh::interior && ranks[cell.patch[face]] == highest)
        add_face(model, mesh, {e, face}, length / stretch_count);
    }
  }
}

void WallTrace::add_face(const dg::Model& model, const mesh::Mesh& mesh, mesh::Side side,
                         double length) {
  const mesh::Cell& cell = mesh.cells[side.cell];
  const int patch = cell.patch[side.face];
  const mesh::Curve& curve = mesh.patch(patch).curve;
  const double step = curve.length() / std::ceil(curve.length() / length);
  const Matrix nodes = mesh::face_nodes(mesh, cell, side.face);
  const double from = curve.project(nodes.topRows(1)), to = curve.project(nodes.bottomRows(1));
  const basis::Quadrature& rule = basis::quadrature(1, 2 * mesh.degree + 1);
  for (int place = static_cast<int>(from / step); place * step < to; ++place) {
    const double first = std::max(from, place * step),
                 span = std::min(to, (place + 1) * step) - first;
    const Matrix points = basis::points_on_face(
        2, side.face, (rule.points.array() * span + first - from) / (to - from));
    const Matrix states = mesh.field_basis().values(points) * cell.field;
    const Matrix loads = kernels::is_no_slip(model.conditions[mesh.patch(patch).group].contact)
                             ? dg::project_wall_loads(model, mesh, side, points)
                             : Matrix::Zero(points.rows(), 3);
    Stretch& stretch = stretches_[{patch, place}];
    stretch.length += span;
    stretch.in_wake = stretch.in_wake || cell.damping >= mesh::strong_damping;
    for (int q = 0; q < points.rows(); ++q) {
      stretch.loads +=
          span * rule.weights[q] *
          Eigen::Array3d(model.physics->gas()->pressure(model.physics->to_primitive(states.row(q))),
                         loads.row(q).head(2).dot(curve.at(first + span / 2).tangent), loads(q, 2));
    }
  }
}

double WallTrace::distance_to(const WallTrace& other) const {
  Eigen::Array3d difference(0, 0, 0), size(0, 0, 0);
  double length = 0;
  for (const auto& [place, own] : stretches_) {
    const auto far = other.stretches_.find(place);
    if (far == other.stretches_.end() || own.in_wake || far->second.in_wake) continue;
    difference += (own.loads - far->second.loads).abs();
    size += own.loads.abs();
    length += own.length;
  }
  // In slow flow only a small part of the pressure makes a force.
  size[0] = std::min(size[0], dynamic_pressure_ * length);
  size[2] = std::max(size[2], least_heat * speed_ * size[1]);
  return (difference / (size + 1e-14 * (1 + length))).maxCoeff();
}

}  // namespace rankine::adapt
