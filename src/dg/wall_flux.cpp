#include "dg/wall_flux.hpp"

#include "basis/square.hpp"
#include "dg/diffusion.hpp"
#include "dg/laws.hpp"
#include "law/diffusion_interface.hpp"

namespace rankine::dg {

Matrix WallFlux::loads() const {
  Matrix result(heat.size(), traction.cols() + 1);
  const Eigen::VectorXd pressing = traction.cwiseProduct(normal).rowwise().sum();
  result << traction - pressing.asDiagonal() * normal, heat;
  return result;
}

WallFlux measure_wall_flux(const Model& model, const mesh::Mesh& mesh, mesh::Side side,
                           const Matrix& points) {
  const int d = mesh.dimension, m = d + 2, count = static_cast<int>(points.rows());
  const mesh::Cell& cell = mesh.cells[side.cell];
  const Condition& condition = model.conditions[mesh.patch(cell.patch[side.face]).group];
  const Diffusion gas = viscous_gas(d, *model.transport);
  const int position = (1 + d) * m;
  Matrix variables = Matrix::Zero(count, position + (1 + d) * d + m);
  for (int t = 0; t <= d; ++t) {
    const auto table = [&](const basis::Lagrange& basis) {
      return t == 0 ? basis.values(points) : basis.derivatives(points, t - 1);
    };
    variables.middleCols(Eigen::Index{t} * m, m) = table(mesh.field_basis()) * cell.field;
    variables.middleCols(position + t * d, d) = table(mesh.geometry_basis()) * cell.nodes;
  }
  const Eigen::VectorXd inward = side.face == 0 ? Eigen::VectorXd::Constant(d, -1).eval()
                                                : Eigen::VectorXd::Unit(d, side.face - 1).eval();
  WallFlux result{Matrix(count, d), Matrix(count, d), Eigen::VectorXd(count), Matrix(count, d + 1)};
  for (int q = 0; q < count; ++q) {
    const Eigen::Map<const Matrix> tangents(&variables(q, position + d), d, d);
    result.normal.row(q) = -(inverse_of(tangents) * inward).normalized().transpose();
    const Row data = condition.data.empty()
                         ? Row::Zero(m).eval()
                         : evaluate(condition.data, variables.row(q).segment(position, d));
    const auto find = [&](double penalty) {
      Row flux(m), load(d + 1);
      gas->boundary_flux(side.face, condition.contact, penalty, &variables(q, 0), data.data(),
                         flux.data());
      load = -flux.tail(d + 1);
      // The work that a moving wall takes up is no heat.
      if (kernels::is_no_slip(condition.contact)) load[d] -= load.head(d).dot(data.segment(1, d));
      return load;
    };
    const Row load = find(diffusion_penalty(d, mesh.degree));
    result.traction.row(q) = load.head(d);
    result.heat[q] = condition.contact == kernels::Contact::adiabatic ? 0 : load[d];
    result.penalty.row(q) = load - find(0);
  }
  return result;
}

const basis::Quadrature& wall_rule(const mesh::Mesh& mesh) {
  return basis::quadrature(mesh.dimension - 1, 2 * mesh.degree + 3);
}

Matrix wall_projection(const mesh::Mesh& mesh, int face, const Matrix& points) {
  const int d = mesh.dimension, degree = mesh.degree > 1 ? mesh.degree - 1 : mesh.degree;
  const basis::Quadrature& rule = wall_rule(mesh);
  const auto modes = [&](const Matrix& places) -> Matrix {
    return basis::lagrange(d - 1, degree).values(places) * basis::orthonormal_modes(d - 1, degree);
  };
  const Matrix weights =
      basis::barycentric(points)(Eigen::indexing::all, basis::face_vertices(d, face));
  return modes(weights.rightCols(d - 1)) * modes(rule.points).transpose() *
         rule.weights.asDiagonal();
}

Matrix project_wall_loads(const Model& model, const mesh::Mesh& mesh, mesh::Side side,
                          const Matrix& points) {
  const Matrix samples = basis::points_on_face(mesh.dimension, side.face, wall_rule(mesh).points);
  return wall_projection(mesh, side.face, points) *
         measure_wall_flux(model, mesh, side, samples).loads();
}

}  // namespace rankine::dg
