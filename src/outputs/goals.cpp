#include "outputs/goals.hpp"

#include <algorithm>

namespace rankine::outputs {
namespace {

/// A drag or a heat load that nearly vanishes is measured against this part of the force, or of the
/// fluxes that it sums. A force that does is measured against the same part of its faces' forces.
constexpr double least_part = 0.05;

}  // namespace

Standing judge(const Request& request, const std::vector<Part>& parts, const Matrix& sums,
               const Estimate& estimate) {
  const int d = estimate.other.dimension, cells = estimate.other.size();
  Errors errors(cells);
  Row total = Row::Zero(gauge::quantities);
  for (int k = 0; k < sums.rows(); ++k) {
    if (!parts[k].is_judged()) continue;
    errors += estimate.parts[k];
    total += sums.row(k);
  }
  Standing standing{0, 0, 0, 0, Eigen::ArrayXd::Zero(cells)};
  const auto add = [&](const Row& weights, double magnitude, double own) {
    if (!(magnitude > 0)) return;
    const double bar = errors.bar(weights);
    standing.relative = std::max(standing.relative, bar / magnitude);
    standing.lasting = std::max(standing.lasting, errors.least_bar(weights) / magnitude);
    standing.far_field = std::max(standing.far_field, errors.far_field_bar(weights) / magnitude);
    const double lasting = errors.least_bar(weights);
    standing.steered = std::max({standing.steered, bar / magnitude, (bar - lasting) / own});
    standing.shares =
        standing.shares.max((errors.shares * weights.transpose()).array().abs() / own);
  };
  const int axes = request.axes(d);
  const double force = std::max(total.segment(gauge::force, axes).norm(),
                                least_part * errors.size.segment(gauge::force, axes).norm());
  for (int c = 0; c < axes; ++c) add(Row::Unit(gauge::quantities, gauge::force + c), force, force);
  if (request.wind.size() > 0) {
    Row drag = Row::Zero(gauge::quantities), lift = drag;
    drag.segment(gauge::force, d) = request.wind;
    lift.segment(gauge::force, 2) << -request.wind[1], request.wind[0];
    add(drag, force, std::max(std::abs(total.dot(drag)), least_part * force));
    if (!request.axisymmetric) add(lift, force, force);
  }
  const auto is_heated = [&](const Part& part) { return part.heated && part.is_judged(); };
  if (std::any_of(parts.begin(), parts.end(), is_heated)) {
    const double heat =
        std::max(std::abs(total[gauge::heat]), least_part * errors.size[gauge::heat]);
    add(Row::Unit(gauge::quantities, gauge::heat), heat, heat);
  }
  const PressureDoubt& doubt = estimate.pressures;
  standing.steered = std::max(standing.steered, doubt.relative);
  if (doubt.shares.size() > 0) standing.shares = standing.shares.max(doubt.shares);
  return standing;
}

}  // namespace rankine::outputs
