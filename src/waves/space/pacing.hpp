// How the capturing scheme takes a step of pseudo-time at one vertex.
#pragma once

#include <algorithm>
#include <cmath>

namespace rankine::waves::space {

struct Pace {
  /// Adds a change `du` in the conserved variables to the primitive state (ρ, v, p), and cuts it
  /// short where it is too large. The vertex then takes shorter steps for a while. Returns the
  /// relative change that was asked for, or 1 if that is more.
  template <class State>
  double advance(double gamma, const State& du, State& w) {
    constexpr int n = State::RowsAtCompileTime - 2, last = n + 1;
    const auto velocity = w.template segment<n>(1);
    const double squared_speed = velocity.squaredNorm();
    State dw = du;
    dw.template segment<n>(1) = (du.template segment<n>(1) - du[0] * velocity) / w[0];
    dw[last] = (gamma - 1) *
               (squared_speed / 2 * du[0] - velocity.dot(du.template segment<n>(1)) + du[last]);
    if (!dw.allFinite()) {
      courant = std::max(courant / 10, 0.1);
      return 0;
    }
    // In fast gas the pressure is a sliver of the energy, and must not hold back the rest.
    const double momentum = w[0] * squared_speed;
    const double speed = std::sqrt(gamma * w[last] / w[0]) + std::sqrt(squared_speed);
    const double change =
        std::max({std::abs(dw[0]) / w[0], dw.template segment<n>(1).norm() / speed,
                  std::abs(dw[last]) / (w[last] + 0.03 * momentum)});
    // Gas that a shock overruns may gain more than it could lose.
    const double allowed = dw[0] > 0 && dw[last] > 0 ? 2.5 * largest_change : largest_change;
    const double least_pressure = std::max((1 - largest_change) * w[last], 2e-5 * momentum);
    w += std::min(1.0, allowed / (change + 1e-300)) * dw;
    w[0] = std::max(w[0], 1e-6);
    w[last] = std::max(w[last], least_pressure);
    courant = change > allowed ? std::max(courant / 2, 1.0)
                               : std::min((setbacks > 2 ? 1.1 : 1.6) * courant, largest_courant);
    setbacks += change > allowed ? 1 : 0;
    return std::min(change, 1.0);
  }

  /// No step changes a density or a pressure by more than this part of itself.
  static constexpr double largest_change = 0.4;
  static constexpr double largest_courant = 2000;

  double courant;
  int setbacks = 0;  ///< Steps that were cut short.
};

}  // namespace rankine::waves::space
