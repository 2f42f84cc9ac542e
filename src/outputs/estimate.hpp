// The errors of the outputs, by the adjoint-weighted residual of Becker and Rannacher (2001). The
// solution is put into the space of one degree more, for the field and for the geometry, and its
// residual there is weighted by each output's adjoint of that degree.
#pragma once

#include <map>

#include "outputs/parts.hpp"
#include "outputs/pressure_probes.hpp"

namespace rankine::outputs {

/// The error of each quantity of a sum of parts. Any linear function of these has one too.
struct Errors {
  explicit Errors(int cells);

  Row correction;  ///< (quantity): what ever higher degrees would add.
  Matrix shares;   ///< (cell, quantity): what the next degree would take away.
  Matrix pooled;   ///< The same, without what cancels between neighbours.
  Row unknown;     ///< (quantity): a bound on what no degree would settle, as on a base.
  Row distance;    ///< (quantity): what a far field with no end would add.
  Row size;        ///< (quantity): that of the terms which are summed.

  Errors& operator+=(const Errors& other);
  /// The error bar of a sum of the quantities, with these weights.
  double bar(const Row& weights) const;
  /// The part of that which no refinement would take away.
  double least_bar(const Row& weights) const;
  double far_field_bar(const Row& weights) const { return std::abs(distance.dot(weights)); }
};

struct Estimate {
  std::vector<Errors> parts;
  /// The solution at one degree more, by one step of Newton's method. Where that would take too
  /// much memory, it is at one degree less, and the errors are only bounded.
  mesh::Mesh other;
  double ratio = 1;  ///< Of the error to the difference from that.
  /// What the model's own devices add to the loads on the walls at any degree, as a part of them.
  double model_error = 0;
  std::map<int, Errors> probes = {};  ///< By the number of each that is on a no-slip wall.
  PressureDoubt pressures = {};       ///< Of an inviscid flow in 3D, if they are heeded.
  std::vector<Row> changes = {};      ///< As predict_changes() gives them, at the other degree.

  /// For an output that has no adjoint of its own, from its value on the other solution.
  double bar(double own, double on_other) const;
};

/// `model` is that which the solution solves. If its linearization is singular, each bar is as
/// large as its output.
Estimate estimate_errors(const Request& request, const dg::Model& model,
                         const tracking::Settings& settings, const tracking::Progress& progress,
                         const std::vector<Part>& parts);

}  // namespace rankine::outputs
