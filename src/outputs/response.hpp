// How a solution answers a small change in its equations.
//
// Along a tracked shock r_u is nearly singular, so the nodes must answer too. The response to
// changes δr and δR is the step of the SQP: it minimizes |δR + R_z dz|² + γ |∇dy|², subject to
// δr + J dz = 0. So dz = −K⁻¹ [R_zᵀ δR; δr] with K = [B Jᵀ; J 0], and an output F changes by
// −[ψ; λ] · [R_zᵀ δR; δr], where its adjoint solves K [ψ; λ] = [F_z; 0].
#pragma once

#include "dg/gauges.hpp"
#include "dg/linearization.hpp"
#include "linear/kkt_solver.hpp"
#include "tracking/progress.hpp"

namespace rankine::outputs {

using kernels::Vector;

class Response {
 public:
  /// Factors K on `mesh`, which has the solution of `solved` at any degree. The model and the mesh
  /// must outlive this. Without `reshapes`, change_by() must not be called.
  Response(const dg::Model& model, const mesh::Mesh& mesh, const tracking::Settings& settings,
           const tracking::Progress& solved, bool reshapes = true);

  /// [F_z; 0] for the sum of one quantity over the faces, whose readings have slopes.
  Vector gradient(const std::vector<mesh::Side>& faces, const dg::Readings& readings,
                  int quantity) const;
  /// The same F_x, as (node, coordinate).
  Matrix node_gradient(const std::vector<mesh::Side>& faces, const dg::Readings& readings,
                       int quantity) const;

  // These give [R_zᵀ δR; δr].
  /// For δr = r and δR = R, which a solution would not have.
  Vector own_residuals() const { return right_side(residuals_); }
  /// For the change to another model.
  Vector change_to(const dg::Model& model) const;
  /// For a motion of the nodes, as (node, coordinate).
  Vector change_by(const Matrix& motion) const;

  /// K⁻¹ times that. Empty if K is singular.
  std::optional<Vector> solve(const Vector& right_side);
  /// The same for gradients. Where solves are slow, these have only two digits.
  std::optional<std::vector<Vector>> solve_adjoints(const std::vector<Vector>& gradients);
  /// Whether that takes no more than a substitution in complete factors.
  bool is_quick() const { return quick_; }
  double dot(const Vector& a, const Vector& b) const;
  /// By cell: its part of λ · δr.
  Eigen::VectorXd shares(const Vector& adjoint, const Vector& change) const;
  /// The mesh and its field, moved by `length` times the [du; dy] of a solution.
  mesh::Mesh moved(const Vector& step, double length) const;
  /// By cell: the strength of the solution's capturing term, on free tetrahedra at a higher degree.
  const Eigen::ArrayXd& capturing() const { return capturing_; }
  const dg::Model& model() const { return model_; }
  const mesh::Mesh& mesh() const { return mesh_; }
  const mesh::Numbering& numbering() const { return discretization_.numbering(); }

 private:
  void weigh_cells();
  void keep_capturing(const mesh::Mesh& solved);
  Vector right_side(const kernels::Residuals& residuals) const;
  Vector allocate() const;

  const dg::Model& model_;
  const mesh::Mesh& mesh_;
  dg::Discretization discretization_;
  mesh::Parametrization parametrization_;
  mesh::SparseRows node_jacobian_;
  dg::Linearization linearization_;
  linear::KktSolver solver_;
  std::vector<double> weights_;
  Eigen::ArrayXd capturing_;
  Vector z_, stiffness_;
  kernels::Residuals residuals_;
  bool factored_ = false, quick_ = false;
};

}  // namespace rankine::outputs
