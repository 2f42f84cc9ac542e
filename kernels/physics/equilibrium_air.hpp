#pragma once

#include "physics/gas_state.hpp"

namespace rankine::kernels {

/// Air in chemical equilibrium, as gas_state.hpp describes a gas. Z = p / (ρ e) is a bicubic
/// B-spline in a = ln ρ and b = ln e, so it has two continuous derivatives, also where the fits
/// that it comes from are joined. Beyond the table, Z keeps the value at its edge.
struct EquilibriumAir {
  static constexpr bool takes_packs = false;

  /// Of the table, in SI units: from 1e-9 to 1e3 kg/m³, and from 80 K to over 20,000 K.
  struct Axis {
    double first, step;
    int size;
  };
  KOKKOS_INLINE_FUNCTION static constexpr Axis densities() { return {-21, 0.25, 114}; }
  KOKKOS_INLINE_FUNCTION static constexpr Axis energies() { return {11, 0.02, 400}; }

  /// The spline's coefficients, (density, energy), where the host and the device can read them.
  const double *on_host = nullptr, *on_device = nullptr;
  double density_unit = 1, energy_unit = 1;  ///< In kg/m³ and J/kg.

  /// z[i][j] is the i-th derivative in a of the j-th in b.
  struct Jet {
    double z[3][3];
  };

  /// `specific` is e. It takes derivatives up to the order N.
  template <int N>
  KOKKOS_INLINE_FUNCTION Jet look_up(double density, double specific) const {
#if defined(__CUDA_ARCH__) || defined(__HIP_DEVICE_COMPILE__)
    const double* table = on_device;
#else
    const double* table = on_host;
#endif
    double across[3][4], along[3][4];
    table += weigh(densities(), density * density_unit, across) * energies().size;
    table += weigh(energies(), specific * energy_unit, along);
    Jet jet{};
    for (int k = 0; k < 4; ++k, table += energies().size) {
      for (int j = 0; j <= N; ++j) {
        const double sum = dot<4>(along[j], table);
        for (int i = 0; i + j <= N; ++i) jet.z[i][j] += across[i][k] * sum;
      }
    }
    return jet;
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION T pressure(const T& density, const T& energy) const {
    const Near<T> near(density, energy);
    return near.value(look_up<Near<T>::order>(value_of(density), near.specific), 0, 0) * energy;
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION T energy(const T& density, const T& pressure) const {
    const double rho = value_of(density), wanted = value_of(pressure) / rho;
    double e = 3 * wanted, rate = 1;
    Jet jet{};
    // Z e rises with e, at a rate that changes by less than tenfold.
    for (int k = 0; k < 60; ++k) {
      jet = look_up<1>(rho, e);
      rate = jet.z[0][0] + jet.z[0][1];
      const double step = (wanted - jet.z[0][0] * e) / rate;
      e += k < 12 ? std::fmax(step, -0.5 * std::fabs(e)) : 0.5 * step;
      if (std::fabs(step) <= 1e-15 * std::fabs(e)) break;
    }
    const double chi = e * (jet.z[1][0] - jet.z[0][1]);
    return T(rho * e + (pressure - value_of(pressure) - chi * (density - rho)) / rate);
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION T exponent(const T& density, const T& energy) const {
    const Slopes<T> s = slopes(density, energy);
    return (s.chi + s.kappa * (1.0 + s.z)) / s.z;
  }

  template <class T>
  struct Mean {
    T sound_squared, offset;

    KOKKOS_INLINE_FUNCTION T contact_energy(const T& kinetic) const { return kinetic - offset; }
  };

  /// Vinokur and Montagné's (1990): the mean slopes of p are moved to the nearest pair for which
  /// Δp = χ Δρ + κ Δε. A shock or a contact is then exactly one of Roe's waves.
  template <class State, class T>
  KOKKOS_INLINE_FUNCTION Mean<T> between(const State& left, const State& right,
                                         const T& enthalpy) const {
    const Slopes<T> l = slopes(left.density, left.energy), r = slopes(right.density, right.energy);
    const T chi = 0.5 * (l.chi * left.energy * left.volume + r.chi * right.energy * right.volume);
    const T kappa = 0.5 * (l.kappa + r.kappa), scale = chi + kappa * enthalpy;
    const T denser = right.density - left.density, rise = right.pressure - left.pressure;
    const T miss = rise - chi * denser - kappa * (right.energy - left.energy);
    // The last term keeps rounding errors from counting as a jump.
    const T size = scale * scale * (denser * denser + 1e-12 * left.density * right.density) +
                   rise * rise + 1e-200;
    const T part = 1.0 / (size - rise * miss);
    const T mean_chi = part * (size * chi + scale * scale * denser * miss);
    const T mean_kappa = part * size * kappa;
    return {T(mean_chi + mean_kappa * enthalpy), T(mean_chi / mean_kappa)};
  }

 private:
  /// Turns a value of the table and its slopes into a T.
  template <class T>
  struct Near {
    static constexpr int order = std::is_same_v<T, double> ? 0 : 1;

    KOKKOS_INLINE_FUNCTION Near(const T& density, const T& energy)
        : specific(value_of(energy) / value_of(density)), da(0.0), db(0.0) {
      if constexpr (order > 0) {
        da = (density - value_of(density)) / value_of(density);
        if (specific > 0) db = (energy - value_of(energy)) / value_of(energy) - da;
      }
    }

    KOKKOS_INLINE_FUNCTION T value(const Jet& jet, int i, int j) const {
      if constexpr (order == 0) return jet.z[i][j];
      return T(jet.z[i][j] + jet.z[i + 1][j] * da + jet.z[i][j + 1] * db);
    }

    double specific;
    T da, db;
  };

  /// Z, κ = ∂p/∂ε, and χ = ∂p/∂ρ over e.
  template <class T>
  struct Slopes {
    T z, kappa, chi;
  };

  template <class T>
  KOKKOS_INLINE_FUNCTION Slopes<T> slopes(const T& density, const T& energy) const {
    const Near<T> near(density, energy);
    const Jet jet = look_up<Near<T>::order + 1>(value_of(density), near.specific);
    const T z = near.value(jet, 0, 0), in_b = near.value(jet, 0, 1);
    return {z, T(z + in_b), T(near.value(jet, 1, 0) - in_b)};
  }

  /// weights[order][k]: the four B-splines at ln x, and their derivatives. Returns the first's
  /// index.
  KOKKOS_INLINE_FUNCTION static int weigh(Axis axis, double x, double (*weights)[4]) {
    const double wanted = x > 0 ? (std::log(x) - axis.first) / axis.step : 0;
    const double place = std::fmin(std::fmax(wanted, 1.0), axis.size - 2.000001);
    const int cell = static_cast<int>(place);
    const double t = place - cell, s = 1 - t, rate = place == wanted ? 1 / axis.step : 0;
    for (int side = 0; side < 2; ++side) {
      const double own = side == 0 ? s : t, other = 1 - own, sign = side == 0 ? -rate : rate;
      weights[0][3 * side] = own * own * own / 6;
      weights[1][3 * side] = sign * own * own / 2;
      weights[2][3 * side] = rate * rate * own;
      weights[0][1 + side] = 2.0 / 3 - other * other * (1 - other / 2);
      weights[1][1 + side] = sign * other * (2 - 1.5 * other);
      weights[2][1 + side] = rate * rate * (3 * other - 2);
    }
    return cell - 1;
  }
};

}  // namespace rankine::kernels
