#pragma once

#include "post/setup.hpp"

namespace rankine::post {

struct Figure {
  std::string name;
  double value = 0;
  std::optional<double> bar = {};
};

/// Lift, drag, moment, axial and normal; in 3D side, roll and yaw; and the centre of pressure, if
/// the normal force is large enough to have one.
using Coefficients = std::vector<Figure>;

std::optional<Figure> find(const Coefficients& figures, const std::string& name);

/// The quantities of dg/gauges.hpp, summed over some parts, in the solver's units.
struct Total {
  Row sums = Row::Zero(dg::gauge::quantities);
  std::optional<outputs::Errors> errors = {};

  /// A sum of the quantities with these weights.
  Figure figure(const std::string& name, const Row& weights) const;
};

Total add_up(const driver::Answer& answer,
             const std::function<bool(const outputs::Part&)>& is_counted);

/// The weights that give one quantity in the user's units. About an axis or a mirror, they are of
/// the whole.
Row in_user_units(const Setup& setup, int quantity);

/// The setup must have a free stream.
Coefficients to_coefficients(const Setup& setup, const Total& total);

/// With the digits that its bar supports: "0.3566 +/- 0.0012".
std::string describe(const Figure& figure, const char* sign = "+/-");

}  // namespace rankine::post
