#include "linear/kkt_solver.hpp"

#include "linear/direct.hpp"
#include "linear/factors.hpp"

namespace rankine::linear {
namespace {

using kernels::segment;
using kernels::Vector;

constexpr double shock_damping = 0.1;
/// Above this many unknowns the fallback costs as much as hundreds of steps, and the step fails.
constexpr int largest_fallback = 5000;

/// The block-diagonal matrix of all elements' blocks, without its zeros.
mesh::SparseRows block_diagonal(const kernels::Array<double***>& blocks, int repeat = 1,
                                int offset = 0, int size = 0) {
  const std::vector<double> values = kernels::download(blocks);
  const int n = blocks.extent_int(0), rows = blocks.extent_int(1), columns = blocks.extent_int(2);
  const int height = size > 0 ? size : rows, width = size > 0 ? size : columns;
  std::vector<Eigen::Triplet<double>> entries;
  for (int k = 0; k < static_cast<int>(values.size()); ++k) {
    const int e = k / (rows * columns), i = k / columns % rows, j = k % columns;
    for (int c = 0; values[k] != 0 && c < repeat; ++c) {
      entries.emplace_back(e * height + offset + i * repeat + c,
                           e * width + offset + j * repeat + c, values[k]);
    }
  }
  mesh::SparseRows matrix(Eigen::Index{n} * height, Eigen::Index{n} * width);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

mesh::SparseRows assemble(const dg::Linearization& linearization) {
  const kernels::Shape& shape = linearization.discretization().shape();
  const kernels::Blocks& blocks = linearization.blocks();
  const mesh::SparseRows& local = linearization.local_map();
  const mesh::SparseRows objective = block_diagonal(blocks.objective) * local;
  const mesh::SparseRows jacobian = block_diagonal(blocks.constraint) * local;
  const mesh::SparseRows stiffness =
      block_diagonal(blocks.stiffness, shape.dimension, shape.geometry_column(), shape.columns()) *
      local;
  const mesh::SparseRows hessian = mesh::SparseRows(objective.transpose()) * objective +
                                   mesh::SparseRows(local.transpose()) * stiffness;
  const int n = linearization.variables(), size = n + linearization.constraints();
  std::vector<Eigen::Triplet<double>> entries;
  for (int i = 0; i < n; ++i) {
    for (mesh::SparseRows::InnerIterator it(hessian, i); it; ++it) {
      entries.emplace_back(i, it.col(), it.value());
    }
  }
  for (int i = n; i < size; ++i) {
    for (mesh::SparseRows::InnerIterator it(jacobian, i - n); it; ++it) {
      entries.emplace_back(i, it.col(), it.value());
      entries.emplace_back(it.col(), i, it.value());
    }
  }
  mesh::SparseRows matrix(size, size);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

}  // namespace

KktSolver::KktSolver(const dg::Linearization& linearization, Method method, int max_iterations)
    : linearization_(linearization),
      method_(method),
      max_iterations_(max_iterations),
      solution_block_(analyze_solution_block(linearization.discretization())),
      work_("rankine::linear::work", linearization.variables()) {}

bool KktSolver::factor_solution_jacobian() {
  const bool nodes_move = linearization_.variables() > linearization_.constraints();
  const bool constant = linearization_.discretization().shape().solution_nodes == 1;
  factored_ = factor_solution_block(linearization_, nodes_move && !constant ? shock_damping : 0,
                                    solution_block_);
  return factored_;
}

bool KktSolver::solve_solution_jacobian(const Vector& in, const Vector& out) const {
  if (factored_) solution_block_.solve(in, out);
  return factored_;
}

bool KktSolver::factor() {
  if (!factor_solution_jacobian()) return false;
  if (linearization_.variables() == linearization_.constraints()) return true;
  if (!mesh_block_) mesh_block_.emplace(analyze_mesh_block(linearization_));
  return factor_mesh_block(linearization_, *mesh_block_);
}

// Given dy in `out`, finds the du and λ that satisfy the first and last block rows, with A for r_u:
// du = A⁻¹ (v_λ − r_y dy) and λ = A⁻ᵀ (v_u − (B [du; dy])_u).
void KktSolver::complete(const Vector& in, const Vector& out) const {
  const int n = linearization_.variables(), m = linearization_.constraints();
  const Vector rows = segment(work_, 0, m);
  linearization_.mesh_jacobian(out, rows);
  kernels::combine(1, segment(in, n, m), -1, rows, rows);
  solution_block_.solve(rows, segment(out, 0, m));
  linearization_.hessian(out, work_);
  kernels::combine(1, segment(in, 0, m), -1, rows, rows);
  solution_block_.solve(rows, segment(out, n, m), true);
}

// Block triangular: dy = S⁻¹ v_y, and the rest follows. Away from jumps A is r_u, and the
// preconditioned matrix has the eigenvalue 1 and those of S⁻¹ × the reduced Hessian.
void KktSolver::precondition(const Vector& in, const Vector& out) const {
  const int m = linearization_.constraints(), mesh_unknowns = linearization_.variables() - m;
  if (mesh_block_) {
    mesh_block_->solve(segment(in, m, mesh_unknowns), segment(out, m, mesh_unknowns));
  }
  complete(in, out);
}

SolveReport KktSolver::solve(const Vector& right_side, const Vector& solution, double tolerance,
                             double& scale) {
  Kokkos::Profiling::pushRegion("rankine::linear::factor");
  const bool factored = factor();
  Kokkos::Profiling::popRegion();
  SolveReport report;
  if (method_ == Method::gmres && factored && max_iterations_ > 0) {
    if (!gmres_) {
      gmres_.emplace(
          solution.extent_int(0), max_iterations_,
          [this](const Vector& in, const Vector& out) { linearization_.kkt(in, out); },
          [this](const Vector& in, const Vector& out) { precondition(in, out); });
    }
    Kokkos::Profiling::pushRegion("rankine::linear::gmres");
    Kokkos::deep_copy(solution, 0.0);
    complete(right_side, solution);
    const int m = linearization_.constraints();
    const double gradient = kernels::norm_2(segment(right_side, m, linearization_.variables() - m));
    scale = gradient > 0 ? std::min(scale, gradient) : 0.1 * kernels::norm_2(right_side);
    const KrylovReport krylov =
        mesh_block_ ? gmres_->solve(right_side, solution, tolerance, scale) : KrylovReport{0, 0, 0};
    scale = 2 * std::min(scale, krylov.start);
    Kokkos::Profiling::popRegion();
    report = {krylov.reduction <= 0.5, krylov.iterations, false};
    if (report.solved) return report;
  }
  if (method_ == Method::direct || solution.extent_int(0) <= largest_fallback) {
    report.fell_back = method_ != Method::direct;
    report.solved = solve_assembled(right_side, solution);
  }
  return report;
}

bool KktSolver::solve_assembled(const Vector& right_side, const Vector& solution) const {
  const mesh::SparseRows matrix = assemble(linearization_);
  std::vector<double> x = kernels::download(right_side);
  if (!solve_directly(matrix.outerIndexPtr(), matrix.innerIndexPtr(), matrix.valuePtr(), x)) {
    return false;
  }
  Kokkos::deep_copy(solution, kernels::upload("rankine::linear::solution", x));
  return true;
}

}  // namespace rankine::linear
