#include "linear/lagged_solver.hpp"

#include <cmath>

#include "profile.hpp"

namespace rankine::linear {
namespace {

using kernels::segment;
using kernels::Vector;

/// The first residual is of the order of the change in the matrices times the step. What is left
/// of it is then well under the error of the linearization.
constexpr double tolerance = 0.03, useless = 0.1;
constexpr int most_iterations = 40;

}  // namespace

LaggedSolver::LaggedSolver(const dg::Linearization& linearization, Product earlier_inverse)
    : linearization_(linearization),
      inverse_(std::move(earlier_inverse)),
      residual_("rankine::linear::residual",
                linearization.variables() + linearization.constraints()),
      image_("rankine::linear::image", residual_.size()),
      gmres_(residual_.extent_int(0), linearization.moves().ranks(), most_iterations,
             [this](const Vector& in, const Vector& out) {
               const kernels::Region region("krylov operator");
               rescale(in, 1, out);
               inverse_(out, image_);
               linearization_.kkt(image_, out);
               rescale(out, -1, out);
             }) {}

void LaggedSolver::rescale(const Vector& in, double power, const Vector& out) const {
  const int n = linearization_.variables(), m = linearization_.constraints();
  const Vector first = segment(in, 0, n), second = segment(in, n, m);
  kernels::combine(std::pow(sizes_[0], power), first, 0, first, segment(out, 0, n));
  kernels::combine(std::pow(sizes_[1], power), second, 0, second, segment(out, n, m));
}

std::optional<KrylovReport> LaggedSolver::solve(const Vector& right_side, const Vector& solution) {
  const kernels::Region region("krylov");
  const int n = linearization_.variables(), m = linearization_.constraints();
  const parallel::Ranks& ranks = linearization_.moves().ranks();
  inverse_(right_side, solution);
  linearization_.kkt(solution, residual_);
  kernels::combine(1, right_side, -1, residual_, residual_);
  sizes_ = {ranks.norm_2(segment(residual_, 0, n)), ranks.norm_2(segment(residual_, n, m))};
  if (!std::isnormal(sizes_[0]) || !std::isnormal(sizes_[1])) return std::nullopt;
  rescale(residual_, -1, residual_);
  const KrylovReport report = gmres_.solve(residual_, tolerance, HUGE_VAL);
  if (!(report.reduction <= useless)) return std::nullopt;
  rescale(residual_, 1, residual_);
  inverse_(residual_, image_);
  kernels::combine(1, solution, 1, image_, solution);
  return report;
}

}  // namespace rankine::linear
