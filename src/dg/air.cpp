#include "dg/air.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace rankine::dg::air {
namespace {

/// The values that the fits were made with, in J/(mol K), Pa and kg/mol.
constexpr double molar_constant = 8.31451, standard_pressure = 1e5;
constexpr double molar_mass = 0.79 * 0.0280134 + 0.21 * 0.0319988;

enum Species { n2, o2, no, n, o, species };

/// From B. J. McBride, M. J. Zehe and S. Gordon, NASA/TP-2002-211556: a1 to a7, b1 and b2, for
/// temperatures under 1000 K, under 6000 K, and above.
constexpr std::array<std::array<std::array<double, 9>, 3>, species> fits = {{
    // N2
    {{{22103.71497, -381.846182, 6.08273836, -0.00853091441, 1.384646189e-05, -9.62579362e-09,
       2.519705809e-12, 710.846086, -10.76003744},
      {587712.406, -2239.249073, 6.06694922, -0.00061396855, 1.491806679e-07, -1.923105485e-11,
       1.061954386e-15, 12832.10415, -15.86640027},
      {831013916.0, -642073.354, 202.0264635, -0.03065092046, 2.486903333e-06, -9.70595411e-11,
       1.437538881e-15, 4938707.04, -1672.09974}}},
    // O2
    {{{-34255.6342, 484.700097, 1.119010961, 0.00429388924, -6.83630052e-07, -2.0233727e-09,
       1.039040018e-12, -3391.45487, 18.4969947},
      {-1037939.022, 2344.830282, 1.819732036, 0.001267847582, -2.188067988e-07, 2.053719572e-11,
       -8.19346705e-16, -16890.10929, 17.38716506},
      {497529430.0, -286610.6874, 66.9035225, -0.00616995902, 3.016396027e-07, -7.4214166e-12,
       7.27817577e-17, 2293554.027, -553.062161}}},
    // NO
    {{{-11439.16503, 153.6467592, 3.43146873, -0.002668592368, 8.48139912e-06, -7.68511105e-09,
       2.386797655e-12, 9098.21441, 6.72872549},
      {223901.8716, -1289.651623, 5.43393603, -0.00036560349, 9.88096645e-08, -1.416076856e-11,
       9.38018462e-16, 17503.17656, -8.50166909},
      {-957530354.0, 591243.448, -138.4566826, 0.01694339403, -1.007351096e-06, 2.912584076e-11,
       -3.29510935e-16, -4677501.24, 1242.081216}}},
    // N
    {{{0.0, 0.0, 2.5, 0.0, 0.0, 0.0, 0.0, 56104.6378, 4.193905036},
      {88765.0138, -107.12315, 2.362188287, 0.0002916720081, -1.7295151e-07, 4.01265788e-11,
       -2.677227571e-15, 56973.5133, 4.865231506},
      {547518105.0, -310757.498, 69.1678274, -0.00684798813, 3.8275724e-07, -1.098367709e-11,
       1.277986024e-16, 2550585.618, -584.8769753}}},
    // O
    {{{-7953.6113, 160.7177787, 1.966226438, 0.00101367031, -1.110415423e-06, 6.5175075e-10,
       -1.584779251e-13, 28403.62437, 8.40424182},
      {261902.0262, -729.872203, 3.31717727, -0.000428133436, 1.036104594e-07, -9.43830433e-12,
       2.725038297e-16, 33924.2806, -0.667958535},
      {177900426.4, -108232.8257, 28.10778365, -0.002975232262, 1.854997534e-07, -5.79623154e-12,
       7.191720164e-17, 889094.263, -218.1728151}}},
}};

/// Of each species at the standard pressure, a mole: h / (R T) and s / R.
struct Properties {
  explicit Properties(double temperature) {
    const double t = std::clamp(temperature, coldest, hottest), log_t = std::log(t), u = 1 / t;
    const double beyond = t == temperature ? 0 : std::log(temperature * u);
    for (int k = 0; k < species; ++k) {
      const std::array<double, 9>& a = fits[k][t < 1000 ? 0 : t < 6000 ? 1 : 2];
      const auto series = [&](double b, double c, double d, double e) {
        return t * (b * a[3] + t * (c * a[4] + t * (d * a[5] + t * e * a[6])));
      };
      capacity[k] = u * (u * a[0] + a[1]) + a[2] + series(1, 1, 1, 1);
      const double own =
          u * (a[7] + a[1] * log_t - u * a[0]) + a[2] + series(0.5, 1.0 / 3, 0.25, 0.2);
      enthalpy[k] = (own * t + capacity[k] * (temperature - t)) / temperature;
      entropy[k] = a[8] + a[2] * log_t - u * (a[1] + u * a[0] / 2) + series(1, 0.5, 1.0 / 3, 0.25) +
                   capacity[k] * beyond;
    }
  }

  double gibbs(Species k) const { return enthalpy[k] - entropy[k]; }

  std::array<double, species> capacity{}, enthalpy{}, entropy{};
};

/// Moles in a unit volume. The unknowns are the roots of those of the molecules, which cannot
/// overflow in cold gas. Each element's balance is a quadratic in one of them.
std::array<double, species> find_mixture(const Properties& own, double density,
                                         double temperature) {
  const double unit = std::sqrt(standard_pressure / (molar_constant * temperature));
  const double to_n = unit * std::exp(own.gibbs(n2) / 2 - own.gibbs(n));
  const double to_o = unit * std::exp(own.gibbs(o2) / 2 - own.gibbs(o));
  const double to_no = std::exp((own.gibbs(n2) + own.gibbs(o2)) / 2 - own.gibbs(no));
  const auto balance = [&](double share, double rate) {
    const double atoms = 2 * share * density / molar_mass;
    return 2 * atoms / (rate + std::sqrt(rate * rate + 8 * atoms));
  };
  double nitrogen = balance(0.79, to_n), oxygen = 0;
  for (int k = 0; k < 200; ++k) {
    const double before = nitrogen;
    oxygen = balance(0.21, to_o + to_no * nitrogen);
    nitrogen = balance(0.79, to_n + to_no * oxygen);
    if (std::abs(nitrogen - before) < 1e-14 * nitrogen) break;
  }
  return {nitrogen * nitrogen, oxygen * oxygen, to_no * nitrogen * oxygen, to_n * nitrogen,
          to_o * oxygen};
}

/// With no entropy, which would double the cost.
State find_state(double density, double temperature) {
  const Properties own(temperature);
  const std::array<double, species> moles = find_mixture(own, density, temperature);
  State state{density, temperature, 0, standard_enthalpy(), 0};
  for (int k = 0; k < species; ++k) {
    const double pressure = moles[k] * molar_constant * temperature;
    state.pressure += pressure;
    state.energy += pressure * (own.enthalpy[k] - 1) / density;
  }
  return state;
}

/// The zero of a rising function, whose slope is of order 1, by secants within a bracket.
template <class Function>
double find_zero(double x, const Function& function) {
  double low = -HUGE_VAL, high = HUGE_VAL, value = function(x), slope = 1;
  for (int k = 0; k < 100 && std::abs(value) > 1e-13 && high - low > 1e-13; ++k) {
    (value < 0 ? low : high) = x;
    double next = x - std::clamp(value / slope, -1.0, 1.0);
    if (!(next > low && next < high)) next = (low + high) / 2;
    const double after = function(next);
    slope = std::max((after - value) / (next - x), 1e-3);
    x = next;
    value = after;
  }
  return x;
}

/// The temperature at which a member of the state has a value.
double find_temperature(double density, double State::*member, double value, double guess) {
  return std::exp(find_zero(std::log(guess), [&](double x) {
    return std::log(find_state(density, std::exp(x)).*member / value);
  }));
}

}  // namespace

double gas_constant() { return molar_constant / molar_mass; }

// It makes air under the fits' range a perfect gas.
double standard_enthalpy() {
  static const double value = [] {
    const Properties cold(coldest);
    const auto gap = [&](Species k) { return cold.capacity[k] - cold.enthalpy[k]; };
    return gas_constant() * coldest * (0.79 * gap(n2) + 0.21 * gap(o2));
  }();
  return value;
}

State at(double density, double temperature) {
  State state = find_state(density, temperature);
  const Properties own(temperature);
  const std::array<double, species> moles = find_mixture(own, density, temperature);
  for (int k = 0; k < species; ++k) {
    const double part = moles[k] * molar_constant * temperature / standard_pressure;
    if (part > 0)
      state.entropy += moles[k] * molar_constant * (own.entropy[k] - std::log(part)) / density;
  }
  return state;
}

State at_pressure(double pressure, double temperature) {
  const double x = find_zero(std::log(pressure / (gas_constant() * temperature)), [&](double y) {
    return std::log(find_state(std::exp(y), temperature).pressure / pressure);
  });
  return at(std::exp(x), temperature);
}

State with_pressure(double density, double pressure) {
  return at(density, find_temperature(density, &State::pressure, pressure,
                                      pressure / (gas_constant() * density)));
}

State with_energy(double density, double energy, double guess) {
  return find_state(density, find_temperature(density, &State::energy, energy, guess));
}

State bring_to_rest(const State& state, double speed) {
  const double wanted = state.enthalpy() + speed * speed / 2;
  State now = state;
  find_zero(std::log(state.density), [&](double x) {
    // The state of that density and the wanted enthalpy has less entropy, the denser it is.
    const double density = std::exp(x);
    const double t = find_zero(std::log(now.temperature), [&](double y) {
      return std::log(find_state(density, std::exp(y)).enthalpy() / wanted);
    });
    now = at(density, std::exp(t));
    return (state.entropy - now.entropy) / gas_constant();
  });
  return now;
}

Shocked cross_shock(const State& ahead, double speed) {
  Shocked behind{ahead, 0};
  for (int k = 0; k < 2000; ++k) {
    const double before = behind.speed;
    const double pressure = ahead.pressure + ahead.density * speed * (speed - before);
    const double enthalpy = ahead.enthalpy() + (speed * speed - before * before) / 2;
    find_zero(std::log(behind.state.temperature), [&](double x) {
      behind.state = at_pressure(pressure, std::exp(x));
      return std::log(behind.state.enthalpy() / enthalpy);
    });
    behind.speed = speed * ahead.density / behind.state.density;
    if (std::abs(behind.speed - before) < 1e-11 * speed) break;
  }
  return behind;
}

}  // namespace rankine::dg::air
