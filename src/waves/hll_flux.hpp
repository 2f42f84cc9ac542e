// The flux of the capturing scheme: Harten, Lax and van Leer's, which keeps density and pressure
// positive and has no carbuncle.
#pragma once

#include <algorithm>

#include "waves/gas.hpp"

namespace rankine::waves {

inline State plain_flux(const Gas& gas, const State& w, const Normal& n) {
  const double along = w.segment<2>(1).dot(n.space);
  return (along + n.time) * gas.conserved(w) + w[3] * State(0, n.space[0], n.space[1], along);
}

/// The derivative of plain_flux() in the conserved variables.
inline Eigen::Matrix4d flux_jacobian(const Gas& gas, const State& w, const Normal& n) {
  const Point v = w.segment<2>(1);
  const double along = v.dot(n.space), kinetic = v.squaredNorm() / 2;
  const double enthalpy = gas.gamma / (gas.gamma - 1) * w[3] / w[0] + kinetic;
  const State of_pressure = (gas.gamma - 1) * State(kinetic, -v[0], -v[1], 1);
  return (along + n.time) * Eigen::Matrix4d::Identity() +
         State(1, v[0], v[1], enthalpy) * State(-along, n.space[0], n.space[1], 0).transpose() +
         State(0, n.space[0], n.space[1], along) * of_pressure.transpose();
}

/// flux = left F(left state) + right F(right state) − jump (right state − left state).
struct HllWeights {
  HllWeights(const Gas& gas, const State& l, const State& r, const Normal& n) {
    const double extent = n.space.norm();
    const double rate_l = l.segment<2>(1).dot(n.space) + n.time, sound_l = gas.sound(l) * extent;
    const double rate_r = r.segment<2>(1).dot(n.space) + n.time, sound_r = gas.sound(r) * extent;
    const double slow = std::min({rate_l - sound_l, rate_r - sound_r, 0.0});
    const double fast = std::max({rate_l + sound_l, rate_r + sound_r, 0.0});
    left = fast / (fast - slow);
    right = 1 - left;
    jump = -slow * left;
    fastest = std::max(fast, -slow);
  }

  double left, right, jump, fastest;
};

/// `sharpness`, from 0 to 1, takes Einfeldt's part of the dissipation off entropy and shear waves.
inline State hll_flux(const Gas& gas, const State& l, const State& r, const Normal& n,
                      double sharpness) {
  const HllWeights weights(gas, l, r, n);
  State flux = weights.left * plain_flux(gas, l, n) + weights.right * plain_flux(gas, r, n);
  if (weights.jump == 0) return flux;
  const State mean = (l + r) / 2, change = r - l;
  const Point v = mean.segment<2>(1), tangent = turned(n.space);
  const double sound = gas.sound(mean), extent = n.space.norm();
  const double entropy = change[0] - change[3] / (sound * sound);
  const Point shear = mean[0] * change.segment<2>(1).dot(tangent) / (extent * extent) * tangent;
  const State passive = entropy * State(1, v[0], v[1], v.squaredNorm() / 2) +
                        State(0, shear[0], shear[1], shear.dot(v));
  const double part = sharpness / (1 + std::abs(v.dot(n.space) + n.time) / (sound * extent));
  return flux - weights.jump * (gas.conserved(r) - gas.conserved(l) - part * passive);
}

}  // namespace rankine::waves
