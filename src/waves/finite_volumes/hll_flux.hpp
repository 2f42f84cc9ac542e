// The flux of Harten, Lax and van Leer (1983), which keeps density and pressure positive and has no
// carbuncle.
#pragma once

#include <Eigen/Core>
#include <algorithm>

#include "waves/finite_volumes/lanes.hpp"

namespace rankine::waves::finite_volumes {

template <int D>
using Point = Eigen::Matrix<double, D, 1>;

/// With the area as its length. `time` is 0 unless the last coordinate is time.
template <int D>
struct FaceNormal {
  Point<D> space;
  double time = 0, extent = space.norm();
};

template <int N>
Point<N - 2> middle_of(const Lanes<N>& w) {
  Point<N - 2> middle;
  for (int k = 0; k < N - 2; ++k) middle[k] = w[1 + k];
  return middle;
}

/// A primitive state (ρ, v, p), and what every flux needs of it.
template <int D>
struct Flow {
  Flow() = default;
  Flow(double gamma, const Lanes<D + 2>& state)
      : w(state),
        kinetic(velocity().squaredNorm() / 2),
        square(gamma * w.last() / w[0]),
        sound(std::sqrt(square)) {}

  Point<D> velocity() const { return middle_of(w); }
  double along(const FaceNormal<D>& n) const { return velocity().dot(n.space); }

  Lanes<D + 2> w;
  double kinetic = 0, square = 0, sound = 0;  ///< |v|² / 2, c² and c.
};

template <int D>
class Hll {
 public:
  using State = Lanes<D + 2>;
  /// flux = left F(left state) + right F(right state) − jump (right state − left state).
  struct Weights {
    double left, right, jump, fastest;
  };

  explicit Hll(double gamma) : gamma_(gamma), heat_(1 / (gamma - 1)) {}

  static Weights weigh(const Flow<D>& l, const Flow<D>& r, const FaceNormal<D>& n) {
    const double rate_l = l.along(n) + n.time, sound_l = l.sound * n.extent;
    const double rate_r = r.along(n) + n.time, sound_r = r.sound * n.extent;
    const double slow = std::min({rate_l - sound_l, rate_r - sound_r, 0.0});
    const double fast = std::max({rate_l + sound_l, rate_r + sound_r, 0.0});
    const double left = fast / (fast - slow + 1e-300);
    return {left, 1 - left, -slow * left, std::max(fast, -slow)};
  }

  State conserved(const Flow<D>& f) const {
    return f.w[0] * State(1, f.velocity(), f.kinetic + heat_ / gamma_ * f.square);
  }

  /// The derivative of the pressure in the conserved variables.
  State pressure_slope(const Flow<D>& f) const {
    return (gamma_ - 1) * State(f.kinetic, -f.velocity(), 1);
  }

  /// weight × the derivative of F in the conserved variables, plus shift × the identity.
  Block<D + 2> jacobian(const Flow<D>& f, const FaceNormal<D>& n, double weight,
                        double shift) const {
    const double along = f.along(n), diagonal = weight * (along + n.time) + shift;
    const State carried = weight * State(1, f.velocity(), heat_ * f.square + f.kinetic);
    const State pushed = (weight * (gamma_ - 1)) * State(0, n.space, along);
    Block<D + 2> block;
    block[0] = diagonal * State::unit(0) - along * carried + f.kinetic * pushed;
    for (int k = 1; k <= D; ++k)
      block[k] = diagonal * State::unit(k) + n.space[k - 1] * carried - f.w[k] * pushed;
    block[D + 1] = diagonal * State::unit(D + 1) + pushed;
    return block;
  }

  /// `sharpness`, from 0 to 1, takes Einfeldt's part of the dissipation off entropy and shear
  /// waves.
  State flux(const State& left, const State& right, const FaceNormal<D>& n,
             double sharpness) const {
    const Flow<D> l(gamma_, left), r(gamma_, right);
    const Weights weights = weigh(l, r, n);
    const State sum =
        part(l, n, weights.left, weights.jump) + part(r, n, weights.right, -weights.jump);
    if (weights.jump == 0 || sharpness == 0) return sum;
    const Flow<D> mean(gamma_, 0.5 * (left + right));
    const State change = right - left;
    const Point<D> velocity = mean.velocity(), slip = middle_of(change);
    const Point<D> shear = mean.w[0] * (slip - slip.dot(n.space) / (n.extent * n.extent) * n.space);
    const double entropy = change[0] - change.last() / mean.square;
    const State passive =
        entropy * State(1, velocity, mean.kinetic) + State(0, shear, velocity.dot(shear));
    const double sound = mean.sound * n.extent;
    return sum + (weights.jump * sharpness * sound / (sound + std::abs(mean.along(n) + n.time))) *
                     passive;
  }

 private:
  State part(const Flow<D>& f, const FaceNormal<D>& n, double weight, double shift) const {
    const double along = f.along(n);
    return (weight * (along + n.time) + shift) * conserved(f) +
           (weight * f.w.last()) * State(0, n.space, along);
  }

  double gamma_, heat_;
};

}  // namespace rankine::waves::finite_volumes
