#include "tracking/shocks.hpp"

#include "basis/quadrature.hpp"
#include "mesh/geometry.hpp"
#include "tracking/thresholds.hpp"

namespace rankine::tracking {

Traces sample_traces(const mesh::Mesh& mesh, mesh::Side side, mesh::Side other) {
  const int degree = 2 * mesh.degree + 1;
  const mesh::FaceSamples samples = mesh::sample_face(mesh, side, degree);
  const basis::Lagrange& basis = mesh.field_basis();
  const Matrix values = basis::lagrange(mesh.dimension - 1, mesh.degree)
                            .values(basis::quadrature(mesh.dimension - 1, degree).points);
  const Matrix near = values * mesh.cells[side.cell].field(basis.face_nodes(side.face), Eigen::all);
  const Matrix far = values * mesh.cells[other.cell].field(
                                  mesh::matching_nodes(mesh, basis, side, other), Eigen::all);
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
  if (!physics.has_flux())
    return {jump / size,
            jump > thresholds::tracked::data_jump * normals.rowwise().norm().sum() ? 0.0 : 1.0};
  return {jump / size, flux_jump / flux_size};
}

std::vector<mesh::Side> tracked_faces(const dg::Physics& physics, const mesh::Mesh& mesh) {
  const mesh::Neighbours neighbours = mesh::find_neighbours(mesh);
  std::vector<mesh::Side> faces;
  for (int e = 0; e < mesh.size(); ++e) {
    for (int face = 0; face < mesh.faces(); ++face) {
      const mesh::Side other = neighbours[e][face];
      if (other.cell < e) continue;
      const Jump jump = measure_jump(physics, mesh, {e, face}, other);
      if (jump.strength > thresholds::tracked::strength &&
          jump.imbalance < thresholds::tracked::imbalance)
        faces.push_back({e, face});
    }
  }
  return faces;
}

}  // namespace rankine::tracking
