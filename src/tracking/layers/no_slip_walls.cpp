#include "tracking/layers/no_slip_walls.hpp"

#include <Eigen/Cholesky>
#include <algorithm>

#include "mesh/geometry.hpp"

namespace rankine::tracking {
namespace {

/// A singular point claims its own face and the next, in radii of the first; but at least so many
/// of the least faces, and at most this part of the extent.
constexpr double singular_reach = 3.5, least_reach = 10, most_reach = 0.1;

/// Where a no-slip wall meets another patch, and the gas spans over 105°; but for a smooth joint.
std::vector<Row> find_singular_points(const dg::Model& model,
                                      const std::vector<mesh::Patch>& patches) {
  const auto sticks = [&](const mesh::Patch& patch) {
    return kernels::is_no_slip(model.conditions[patch.group].contact);
  };
  std::vector<Row> points;
  for (const mesh::Patch& before : patches) {
    const mesh::Curve::Place end = before.curve.at(before.curve.length());
    for (const mesh::Patch& after : patches) {
      const mesh::Curve::Place start = after.curve.at(0);
      if ((start.position - end.position).norm() > 1e-7 * before.curve.length()) continue;
      const double turn =
          std::atan2(end.tangent[0] * start.tangent[1] - end.tangent[1] * start.tangent[0],
                     end.tangent.dot(start.tangent));
      const bool smooth = std::abs(turn) < 0.02 && sticks(before) && sticks(after);
      if ((sticks(before) || sticks(after)) && !smooth && turn < 1.3)
        points.emplace_back(end.position);
    }
  }
  return points;
}

}  // namespace

NoSlipWalls::NoSlipWalls(const dg::Model& model, const mesh::Mesh& mesh, bool with_wake)
    : basis_(basis::lagrange(mesh.dimension - 1, mesh.order)) {
  for (int k = 0; k < mesh.size() * mesh.faces(); ++k) {
    const mesh::Side side{k / mesh.faces(), k % mesh.faces()};
    const mesh::Cell& cell = mesh.cells[side.cell];
    if (cell.patch[side.face] == mesh::interior ||
        (cell.damping >= mesh::strong_damping && !with_wake))
      continue;
    const int group = mesh.patch(cell.patch[side.face]).group;
    if (!kernels::is_no_slip(model.conditions[group].contact)) continue;
    const Matrix nodes = mesh::face_nodes(mesh, cell, side.face);
    const Row centre = nodes.colwise().mean();
    faces_.push_back({side, group, mesh::side_vertices(mesh, side), nodes,
                      mesh::corners(mesh, cell)(basis::face_vertices(mesh.dimension, side.face),
                                                Eigen::indexing::all),
                      centre, 1.1 * (nodes.rowwise() - centre).rowwise().norm().maxCoeff()});
  }
  if (faces_.empty()) return;
  Row low = faces_[0].centre, high = low;
  for (const Face& face : faces_) {
    low = low.cwiseMin(face.nodes.colwise().minCoeff());
    high = high.cwiseMax(face.nodes.colwise().maxCoeff());
  }
  extent_ = (high - low).norm();
  if (mesh.dimension != 2) return;
  for (const Row& point : find_singular_points(model, *mesh.patches)) {
    const Face& first = faces_[nearest(point).face];
    singular_.emplace_back(point, std::clamp(singular_reach * first.radius,
                                             least_reach * least_face(), most_reach * extent_));
  }
}

bool NoSlipWalls::is_singular(const Row& point) const {
  return std::any_of(singular_.begin(), singular_.end(),
                     [&](const auto& own) { return (point - own.first).norm() < own.second; });
}

NoSlipWalls::Foot NoSlipWalls::project(int face, const Row& point) const {
  constexpr int most_steps = 8;
  const Matrix& nodes = faces_[face].nodes;
  const int d = basis_.dimension();
  Matrix place = Matrix::Constant(1, d, 1.0 / (d + 1)), tangents(d, d + 1);
  for (int step = 0; step < most_steps && d > 0; ++step) {
    for (int r = 0; r < d; ++r) tangents.row(r) = basis_.derivatives(place, r) * nodes;
    const Row miss = point - basis_.values(place) * nodes;
    const Matrix metric = tangents * tangents.transpose();
    const Matrix wanted = place + metric.llt().solve(tangents * miss.transpose()).transpose();
    const Row weights = basis::barycentric(wanted).cwiseMax(0.0);
    const Matrix next = weights.tail(d) / weights.sum();
    const bool settled = (next - place).norm() < 1e-6;
    place = next;
    if (settled) break;
  }
  const Row position = basis_.values(place) * nodes;
  return {face, basis::barycentric(place), position, (point - position).norm()};
}

NoSlipWalls::Foot NoSlipWalls::nearest(const Row& point) const {
  std::vector<std::pair<double, int>> order;
  order.reserve(faces_.size());
  for (const Face& face : faces_)
    order.emplace_back((point - face.centre).norm() - face.radius, order.size());
  std::sort(order.begin(), order.end());
  Foot best;
  for (const auto& [least, face] : order) {
    if (least >= best.distance) break;
    if (Foot foot = project(face, point); foot.distance < best.distance) best = std::move(foot);
  }
  return best;
}

}  // namespace rankine::tracking
