#include "tracking/shocks.hpp"

#include "basis/quadrature.hpp"
#include "mesh/geometry.hpp"
#include "tracking/thresholds.hpp"

namespace rankine::tracking {

namespace {

namespace limit = thresholds::tracked;

/// From the primitive states in the middle of a face, whose normal points from `near` to `far`.
JumpKind classify(const dg::Gas& gas, Row near, Row far, Row normal, double strength) {
  if (gas.crossing_rate(near + far, normal) < (gas.unsteady ? -normal[1] : 0)) {
    near.swap(far);
    normal = -normal;
  }
  const double ahead = gas.slowest_rate(near, normal), behind = gas.slowest_rate(far, normal);
  const double slack = limit::lax * std::abs(ahead - behind);
  // Gas crosses a shock at over half the speed of sound.
  const auto is_crossed = [&](const Row& w, double rate) {
    return rate > -gas.crossing_rate(w, normal);
  };
  if ((is_crossed(near, ahead) || is_crossed(far, behind)) && std::min(ahead, behind) < slack &&
      std::max(ahead, behind) > -slack)
    return ahead > behind ? JumpKind::shock : JumpKind::expansion;
  // Gas of one entropy and one total enthalpy has one speed at one pressure, and cannot slip.
  const double difference = std::abs(gas.entropy(near) - gas.entropy(far)) +
                            std::abs(std::log(gas.total_enthalpy(near) / gas.total_enthalpy(far)));
  return difference > limit::slip * strength ? JumpKind::slip_line : JumpKind::none;
}

}  // namespace

Traces sample_traces(const mesh::Mesh& mesh, mesh::Side side, mesh::Side other) {
  const int degree = 2 * mesh.degree + 1;
  const mesh::FaceSamples samples = mesh::sample_face(mesh, side, degree);
  const basis::Lagrange& basis = mesh.field_basis();
  const Matrix values = basis::lagrange(mesh.dimension - 1, mesh.degree)
                            .values(basis::quadrature(mesh.dimension - 1, degree).points);
  const Matrix near =
      values * mesh.cells[side.cell].field(basis.face_nodes(side.face), Eigen::indexing::all);
  const Matrix far =
      values * mesh.cells[other.cell].field(mesh::matching_nodes(mesh, basis, side, other),
                                            Eigen::indexing::all);
  return {near, far, samples.normal};
}

Jump measure_jump(const dg::Physics& physics, const mesh::Mesh& mesh, mesh::Side side,
                  mesh::Side other) {
  const auto [near, far, normals] = sample_traces(mesh, side, other);
  double jump = 0, size = 1e-300, flux_jump = 0, flux_size = 1e-300;
  for (int q = 0; q < near.rows(); ++q) {
    const Row a = near.row(q), b = far.row(q), normal = normals.row(q);
    jump += normal.norm() * (a - b).norm();
    size += normal.norm() * (a.norm() + b.norm()) / 2;
    flux_jump += (physics.flux(a, normal) - physics.flux(b, normal)).norm();
    flux_size += normal.norm() * (a - b).norm() * physics.wave_speed((a + b) / 2);
  }
  Jump result{jump / size, flux_jump / flux_size};
  if (!physics.has_flux())
    result.imbalance = jump > limit::data_jump * normals.rowwise().norm().sum() ? 0 : 1;
  if (result.strength <= limit::strength || result.imbalance >= limit::imbalance) return result;
  const Eigen::Index middle = near.rows() / 2;
  result.kind = physics.gas() && mesh.degree > 0
                    ? classify(*physics.gas(), physics.to_primitive(near.row(middle)),
                               physics.to_primitive(far.row(middle)),
                               normals.row(middle).normalized(), result.strength)
                    : JumpKind::shock;
  return result;
}

std::vector<mesh::Side> tracked_faces(const dg::Physics& physics, const mesh::Mesh& mesh,
                                      bool viscous) {
  const mesh::Neighbours neighbours = mesh::find_neighbours(mesh);
  std::vector<mesh::Side> faces;
  for (int e = 0; e < mesh.size(); ++e) {
    for (int face = 0; face < mesh.faces(); ++face) {
      const mesh::Side other = neighbours[e][face];
      if (other.cell < e) continue;
      const JumpKind kind = measure_jump(physics, mesh, {e, face}, other).kind;
      // Between damped cells, a jump is what the lower order leaves.
      const bool damped = std::max(mesh.cells[e].damping, mesh.cells[other.cell].damping) > 0;
      if (kind == JumpKind::shock || (kind == JumpKind::slip_line && !damped && !viscous))
        faces.push_back({e, face});
    }
  }
  return faces;
}

std::vector<bool> cells_in_smooth_flow(const dg::Physics& physics, const mesh::Mesh& mesh) {
  constexpr double still = 0.25;  // Mach number.
  const mesh::Neighbours neighbours = mesh::find_neighbours(mesh);
  std::vector<bool> rough(mesh.vertex_limit, false), smooth(mesh.size(), true);
  for (int e = 0; e < mesh.size(); ++e) {
    const Row mean = mesh::mean_field(mesh, mesh.cells[e]);
    const bool stagnant = physics.gas() && physics.gas()->mach(physics.to_primitive(mean)) < still;
    for (int face = 0; face < mesh.faces(); ++face) {
      const mesh::Side other = neighbours[e][face];
      if (!stagnant && (other.cell < e ||
                        measure_jump(physics, mesh, {e, face}, other).strength <= limit::strength))
        continue;
      for (const int vertex : mesh::side_vertices(mesh, {e, face})) rough[vertex] = true;
    }
  }
  for (int e = 0; e < mesh.size(); ++e) {
    for (int v = 0; v < mesh.faces(); ++v) smooth[e] = smooth[e] && !rough[mesh.cells[e].vertex[v]];
  }
  return smooth;
}

double strongest_shock(const dg::Physics& physics, const mesh::Mesh& mesh) {
  const mesh::Neighbours neighbours = mesh::find_neighbours(mesh);
  double strongest = 1;
  for (const mesh::Side side : tracked_faces(physics, mesh, true)) {
    const Traces traces = sample_traces(mesh, side, neighbours[side.cell][side.face]);
    const double ratio =
        std::abs(physics.gas()->pressure(physics.to_primitive(traces.near.colwise().mean())) /
                 physics.gas()->pressure(physics.to_primitive(traces.far.colwise().mean())));
    strongest = std::max({strongest, ratio, 1 / ratio});
  }
  return strongest;
}

}  // namespace rankine::tracking
