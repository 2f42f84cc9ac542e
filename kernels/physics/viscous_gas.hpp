// What a term div G(u, ∇u) gives the kernels of element/diffusion.hpp. It is written in
// "potentials" w(u), in whose gradient G is linear. Gradients and fluxes are (axis, component).
//
//   static constexpr int dimension, components, potentials;
//   static constexpr bool physical;      false for a term with no boundary flux and no part in R
//   to_potentials(u, ∇u, w, ∇w)
//   flux(w, ∇w, G)
//
// A physical term has the further members of ViscousGas.
#pragma once

#include "physics/gas_boundaries.hpp"
#include "physics/transport.hpp"

namespace rankine::kernels {

/// ν Δu, for one component.
template <int D>
struct Laplacian {
  static constexpr int dimension = D, components = 1, potentials = 1;
  static constexpr bool physical = false;

  double viscosity;

  template <class T>
  KOKKOS_INLINE_FUNCTION static void to_potentials(const T* u, const T* slope, T* w, T* gradient) {
    w[0] = u[0];
    for (int c = 0; slope != nullptr && c < D; ++c) gradient[c] = slope[c];
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION void flux(const T* /*w*/, const T* gradient, T* g) const {
    for (int c = 0; c < D; ++c) g[c] = viscosity * gradient[c];
  }
};

/// The stress and the heat conduction of a perfect gas, with Stokes's hypothesis. The potentials
/// are the velocity and θ = p / ρ.
template <int D>
struct ViscousGas {
  static constexpr int dimension = D, components = D + 2, potentials = D + 1;
  static constexpr bool physical = true;

  Transport transport;

  /// `slope` may be null.
  template <class T>
  KOKKOS_INLINE_FUNCTION void to_potentials(const T* u, const T* slope, T* w, T* gradient) const {
    const T volume = 1.0 / u[0], total = u[D + 1] * volume;
    for (int k = 0; k < D; ++k) w[k] = u[1 + k] * volume;
    w[D] = (transport.gamma - 1) * (total - 0.5 * dot<D>(w, w));
    for (int c = 0; slope != nullptr && c < D; ++c) {
      const T* from = slope + c * components;
      T* to = gradient + c * potentials;
      for (int k = 0; k < D; ++k) to[k] = (from[1 + k] - w[k] * from[0]) * volume;
      to[D] = (transport.gamma - 1) * ((from[D + 1] - total * from[0]) * volume - dot<D>(w, to));
    }
  }

  /// Of the ShockBand, at x.
  template <class T>
  KOKKOS_INLINE_FUNCTION T added_viscosity(const T* x) const {
    const ShockBand& band = transport.band;
    if constexpr (D == 2) {
      if (band.viscosity == 0) return T(0.0);
      const T dx = x[0] - band.apex[0], dy = x[1] - band.apex[1];
      const T left = band.stream[0] * dy - band.stream[1] * dx,
              behind = band.stream[0] * dx + band.stream[1] * dy -
                       left * (band.slope + band.bend * left);
      return T(band.viscosity * (1.0 - smooth_step<T>(behind / band.depth, 0.3, 1)) *
               (1.0 - smooth_step<T>(left * left / (band.reach * band.reach), 0.15, 1)));
    }
    return T(0.0);
  }

  /// `spread` is v / y about an axis. Returns the hoop stress.
  template <class T>
  KOKKOS_INLINE_FUNCTION T flux(const T* w, const T* gradient, T* g, const T& spread,
                                const T& added, bool conducts = true) const {
    const T mu = transport.viscosity(temperature(w[D])) + added;
    T bulk = spread;
    for (int c = 0; c < D; ++c) bulk += gradient[c * potentials + c];
    bulk = (2.0 / 3) * mu * bulk;
    for (int c = 0; c < D; ++c) {
      T* row = g + c * components;
      row[0] = 0.0;
      for (int k = 0; k < D; ++k)
        row[1 + k] = mu * (gradient[c * potentials + k] + gradient[k * potentials + c]);
      row[1 + c] -= bulk;
      row[D + 1] = dot<D>(w, row + 1);
      if (conducts) row[D + 1] += transport.conduction() * mu * gradient[c * potentials + D];
    }
    return T(2.0 * mu * spread - bulk);
  }

  /// The potentials that a boundary has, from those inside. n is its unit normal.
  template <class T>
  KOKKOS_INLINE_FUNCTION static void on_boundary(Contact contact, const T* inside, const T* data,
                                                 const T* n, T* w) {
    for (int k = 0; k < potentials; ++k) w[k] = inside[k];
    if (contact == Contact::mirror) {
      const T normal = dot<D>(inside, n);
      for (int k = 0; k < D; ++k) w[k] -= normal * n[k];
      return;
    }
    if (contact == Contact::free || contact == Contact::exit) return;
    if (contact == Contact::stream && value_of(dot<D>(data + 1, n)) > -1e-6) return;
    for (int k = 0; k < D; ++k) w[k] = data[1 + k];
    if (contact != Contact::adiabatic) w[D] = data[D + 1] / data[0];
  }

  /// A boundary layer leaves even a supersonic outflow in part under the speed of sound, and
  /// nothing there sets the sound wave that enters. This takes that wave from a little way inside,
  /// where the pressure is less by `rise`, as finite volumes take it from their last cell. That
  /// alone would let the layer separate by itself, and draw gas back in at a level pressure. So to
  /// gas that turns back, the outflow is a wall.
  template <class T>
  KOKKOS_INLINE_FUNCTION void hold_entering_wave(const T& density, const T* w, const T* n,
                                                 const T& rise, T* flux) const {
    using std::sqrt;
    const T square = transport.gamma * temperature(w[D]), sound = sqrt(square);
    const T normal = dot<D>(w, n), shortfall = sound - normal;
    if (value_of(shortfall) <= 0) return;
    const T mass = -0.5 * shortfall * shortfall / (sound * square) * rise;
    flux[0] += mass;
    for (int k = 0; k < D; ++k) flux[1 + k] += mass * (w[k] - sound * n[k]);
    const T enthalpy = square / (transport.gamma - 1) + 0.5 * dot<D>(w, w);
    flux[D + 1] += mass * (enthalpy - sound * normal);
    if (value_of(normal) >= 0) return;
    const T back = density * normal;
    flux[0] += back;
    for (int k = 0; k < D; ++k) flux[1 + k] += back * (w[k] - sound * n[k]);
    flux[D + 1] += back * enthalpy;
  }

  /// The part of the flux that crosses a face: 1, unless the pressure jumps so much that a real
  /// shock would be far thinner than the cell. Such a shock stays a jump. The loss falls as the
  /// fourth power of the jump, so smooth flow keeps its order.
  template <class T>
  KOKKOS_INLINE_FUNCTION T transmission(const T* u, const T* w, const T* far_u, const T* far_w,
                                        const T& thinness, const T& added) const {
    constexpr double width = 10;  // Of a shock, over μ c / Δp.
    const T theta = temperature(T(0.5 * (w[D] + far_w[D])));
    const T ratio = (u[0] * w[D] - far_u[0] * far_w[D]) /
                    (width * (transport.viscosity(theta) + added) * thinness);
    const T square = ratio * ratio / (transport.gamma * theta);
    return T(1.0 / (1.0 + square * square));
  }

 private:
  /// An iterate may be colder than 0.
  template <class T>
  KOKKOS_INLINE_FUNCTION static T temperature(const T& theta) {
    return positive_part(theta, T(1e-7));
  }
};

}  // namespace rankine::kernels
