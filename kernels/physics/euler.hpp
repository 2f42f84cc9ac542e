#pragma once

#include "physics/gas_boundaries.hpp"
#include "physics/gas_layout.hpp"
#include "physics/law.hpp"
#include "physics/perfect_gas.hpp"
#include "physics/roe.hpp"

namespace rankine::kernels {

/// The Euler equations for u = (ρ, ρv, ρE), with primitive variables (ρ, v, p). When `Unsteady`,
/// the mesh is a space-time mesh whose last coordinate is time.
template <int Space, bool Unsteady = false, class Gas = PerfectGas>
struct Euler {
  static_assert(!Unsteady || Space == 1, "space-time meshes have one space dimension");
  static constexpr int dimension = Space + (Unsteady ? 1 : 0);
  static constexpr int components = Space + 2;
  static constexpr GasLayout layout = {Space, components};
  static constexpr bool takes_packs = Gas::takes_packs;

  Gas medium;
  /// Above 0, steady slip lines are damped and outflows guarded: a wedge of still gas ahead of a
  /// blunt body also solves these equations, and the optimizer would find it. Above 1, sound waves
  /// are damped too, which a strong shock needs while it travels through a fixed mesh. Above 2,
  /// the faces between elements take the flux of Lax and Friedrichs. That is for waves that stay
  /// captured: with Roe's, a shock has no one place within its cell, and Newton's method stalls.
  /// Above 3, that flux spares slow gas, which must then have a viscosity of its own to be steady.
  double added_dissipation = 0;

  template <class T>
  KOKKOS_INLINE_FUNCTION void flux(const T* u, const T* n, T* f) const {
    const GasState<Space, T> gas(u, medium);
    f[0] = dot<Space>(u + 1, n);
    for (int k = 0; k < Space; ++k) f[1 + k] = f[0] * gas.velocity[k] + gas.pressure * n[k];
    f[Space + 1] = f[0] * gas.enthalpy;
    if constexpr (Unsteady) {
      for (int a = 0; a < components; ++a) f[a] += n[Space] * u[a];
    }
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION void dissipation(const T* left, const T* right, const T* n, T* d) const {
    using std::sqrt;
    if (added_dissipation > 2) return scalar_dissipation(left, right, n, d);
    const T area = sqrt(dot<dimension>(n, n));
    const DissipationFloors floors{Unsteady ? 0 : std::fmin(added_dissipation, 1.0),
                                   0.7 * (added_dissipation - 1)};
    T direction[Space];
    if constexpr (Unsteady) {
      direction[0] = 1.0;
      roe_dissipation<Space>(left, right, direction, n[0], n[1], area, medium, floors, d);
    } else {
      for (int k = 0; k < Space; ++k) direction[k] = n[k] / area;
      roe_dissipation<Space>(left, right, direction, area, T(0.0), area, medium, floors, d);
    }
  }

  /// A smooth stand-in for the fastest rate, times the jump in (ρ, ρv, ρH). With ρH in place of ρE,
  /// a uniform total enthalpy stays so.
  template <class T>
  KOKKOS_INLINE_FUNCTION void scalar_dissipation(const T* left, const T* right, const T* n,
                                                 T* d) const {
    using std::sqrt;
    const GasState<Space, T> l(left, medium), r(right, medium);
    const auto squared_rate = [&](const GasState<Space, T>& gas) {
      T along = dot<Space>(gas.velocity, n);
      if constexpr (Unsteady) along += n[Space];
      // Rounded off at Mach 20, since an iterate's pressure may pass through zero.
      const T square = gas.exponent(medium) * gas.pressure * gas.volume,
              least = 2.5e-3 * dot<Space>(gas.velocity, gas.velocity);
      return T(along * along + dot<Space>(n, n) * sqrt(square * square + least * least));
    };
    const T rate = 0.8 * sqrt(squared_rate(l) + squared_rate(r));
    for (int a = 0; a < components; ++a) d[a] = rate * (right[a] - left[a]);
    d[Space + 1] += rate * (r.pressure - l.pressure);
    if (added_dissipation > 3) {
      // In slow gas a jump in velocity is damped at a few times the speed of the gas, and not at
      // that of sound, which would give the pressure an error of the order of the Mach number.
      const T push = l.density * dot<Space>(l.velocity, l.velocity) +
                     r.density * dot<Space>(r.velocity, r.velocity),
              sum = l.pressure + r.pressure, jump = r.pressure - l.pressure;
      const T slowness = 0.1 * sum * sum / (0.1 * sum * sum + push * push + jump * jump);
      const T relief = 0.85 * slowness * slowness * rate * 0.5 * (l.density + r.density);
      for (int k = 0; k < Space; ++k) d[1 + k] += relief * (l.velocity[k] - r.velocity[k]);
    }
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION void boundary_flux(BoundaryKind kind, const T* u, const T* data,
                                            const T* n, T* f) const {
    // A wall or a far field needs its waves kept apart.
    Euler{medium, added_dissipation > 2 ? 0 : added_dissipation}.impose(kind, u, data, n, f);
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION void impose(BoundaryKind kind, const T* u, const T* data, const T* n,
                                     T* f) const {
    if (kind == BoundaryKind::outflow || kind == BoundaryKind::inflow) {
      open_boundary_flux(*this, kind, u, data, n, f);
      if constexpr (!Unsteady) {
        if (kind == BoundaryKind::outflow && added_dissipation > 0)
          add_entering_wave(u, data, n, f);
      }
      return;
    }
    if (kind == BoundaryKind::slip_wall) return wall_flux(u, n, f);
    if constexpr (Unsteady) {
      open_boundary_flux(*this, kind, u, data, n, f);
    } else {
      using std::sqrt;
      const T area = sqrt(dot<Space>(n, n));
      T direction[Space], w[components], outside[components];
      for (int k = 0; k < Space; ++k) direction[k] = n[k] / area;
      if (kind == BoundaryKind::farfield) return far_field_flux(u, data, n, direction, f);
      if (kind == BoundaryKind::total_inlet) {
        inlet_state<Space>(u, data, n, exponent_of(data), w);
        from_primitive(w, outside);
        return upwind_flux(*this, u, outside, n, f);
      }
      const GasState<Space, T> gas(u, medium);
      outlet_state(gas, data[Space + 1], direction, gas.exponent(medium), w);
      from_primitive(w, outside);
      flux(outside, n, f);
    }
  }

  /// Against the mirror image, no mass or energy crosses the wall.
  template <class T>
  KOKKOS_INLINE_FUNCTION void wall_flux(const T* u, const T* n, T* f) const {
    if constexpr (Space > 1) {
      // Roe's flux would push gas that leaves the wall fast, as past a sharp edge, into a vacuum.
      if (value_of(dot<Space>(u + 1, n)) < 0) {
        const GasState<Space, T> gas(u, medium);
        const T pressure = receding_wall_pressure(gas, n, gas.exponent(medium));
        f[0] = f[Space + 1] = 0.0;
        for (int k = 0; k < Space; ++k) f[1 + k] = pressure * n[k];
        return;
      }
    }
    T image[components];
    for (int a = 0; a < components; ++a) image[a] = u[a];
    const T reflection = 2.0 * dot<Space>(u + 1, n) / dot<Space>(n, n);
    for (int k = 0; k < Space; ++k) image[1 + k] -= reflection * n[k];
    upwind_flux(*this, u, image, n, f);
  }

  /// In steady flow. `direction` is n with length 1.
  template <class T>
  KOKKOS_INLINE_FUNCTION void far_field_flux(const T* u, const T* data, const T* n,
                                             const T* direction, T* f) const {
    const GasState<Space, T> gas(u, medium);
    T w[components], outside[components];
    for (int a = 0; a < components; ++a) w[a] = data[a];
    if constexpr (Space > 1)
      pass_oblique_wave<Space>(gas.pressure, direction, exponent_of(data), w);
    from_primitive(w, outside);
    const GasState<Space, T> beyond(outside, medium);
    upwind_flux(*this, u, outside, n, f);
    // The gas carries the total enthalpy of the side that it comes from. Roe's flux would turn each
    // sound wave that leaves into a change of enthalpy.
    f[Space + 1] = f[0] * (value_of(f[0]) > 0 ? gas : beyond).enthalpy;
    // Its smoothing and its entropy fix would also reach into a supersonic exit.
    const T leaving = all_waves_leave(gas, beyond, direction, medium);
    flux(u, n, w);
    for (int a = 0; a < components; ++a) f[a] += leaving * (w[a] - f[a]);
  }

  /// Where an iterate is not yet supersonic at an outflow, a sound wave enters, and left free it
  /// lets false shocks in. This takes that wave from the primitive state `outside`, or from a
  /// vacuum if that has no density.
  template <class T>
  KOKKOS_INLINE_FUNCTION void add_entering_wave(const T* u, const T* outside, const T* n,
                                                T* f) const {
    using std::sqrt;
    const GasState<Space, T> gas(u, medium);
    const T area = sqrt(dot<Space>(n, n)), sound = gas.sound_speed(gas.exponent(medium));
    const T normal = dot<Space>(gas.velocity, n) / area, shortfall = sound - normal;
    if (value_of(shortfall) <= 0) return;
    T strength = (outside[Space + 1] - gas.pressure) / sound;
    if (value_of(outside[0]) > 0)
      strength -= gas.density * (dot<Space>(outside + 1, n) / area - normal);
    const T mass =
        -0.5 * area * shortfall * shortfall / (shortfall + 0.05 * sound) * strength / sound;
    f[0] += mass;
    for (int k = 0; k < Space; ++k) f[1 + k] += mass * (gas.velocity[k] - sound * n[k] / area);
    f[Space + 1] += mass * (gas.enthalpy - sound * normal);
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION auto exponent_of(const T* w) const {
    return medium.exponent(w[0], medium.energy(w[0], w[Space + 1]));
  }

  KOKKOS_INLINE_FUNCTION bool physical(const double* u) const {
    return u[0] > 0 && internal_energy<Space>(u) > 0;
  }

  /// Ahead of a strong shock the internal energy is a sliver of the kinetic, and an iterate may
  /// overdraw it by a fifth of that. A solution must be physical().
  KOKKOS_INLINE_FUNCTION bool admissible(const double* u) const {
    return u[0] > 0 && internal_energy<Space>(u) > -0.1 * dot<Space>(u + 1, u + 1) / u[0];
  }

  KOKKOS_INLINE_FUNCTION void to_primitive(const double* u, double* w) const {
    const GasState<Space, double> gas(u, medium);
    w[0] = gas.density;
    for (int k = 0; k < Space; ++k) w[1 + k] = gas.velocity[k];
    w[Space + 1] = gas.pressure;
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION void from_primitive(const T* w, T* u) const {
    u[0] = w[0];
    for (int k = 0; k < Space; ++k) u[1 + k] = w[0] * w[1 + k];
    u[Space + 1] = medium.energy(w[0], w[Space + 1]) + 0.5 * dot<Space>(u + 1, w + 1);
  }

  KOKKOS_INLINE_FUNCTION double wave_speed(const double* u) const {
    const GasState<Space, double> gas(u, medium);
    return std::sqrt(dot<Space>(gas.velocity, gas.velocity)) +
           gas.sound_speed(gas.exponent(medium));
  }
};

}  // namespace rankine::kernels
