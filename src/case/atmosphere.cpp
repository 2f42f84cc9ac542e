#include "case/atmosphere.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace rankine::cases {

StillAir standard_atmosphere(double altitude) {
  struct Layer {
    double top, lapse;  // In geopotential metres, and K/m.
  };
  constexpr std::array<Layer, 7> layers = {{{11e3, -6.5e-3},
                                            {20e3, 0},
                                            {32e3, 1e-3},
                                            {47e3, 2.8e-3},
                                            {51e3, 0},
                                            {71e3, -2.8e-3},
                                            {HUGE_VAL, -2e-3}}};
  constexpr double earth = 6356766, weight = 9.80665 * 28.9644 / 8314.32;  // g / R, in K/m.
  const double height = earth * altitude / (earth + altitude);
  StillAir air{288.15, 101325};
  double bottom = 0;
  for (const Layer& layer : layers) {
    const double rise = std::min(height, layer.top) - bottom, below = air.temperature;
    air.temperature += layer.lapse * rise;
    air.pressure *= layer.lapse == 0 ? std::exp(-weight * rise / below)
                                     : std::pow(below / air.temperature, weight / layer.lapse);
    if (height <= layer.top) break;
    bottom = layer.top;
  }
  return air;
}

}  // namespace rankine::cases
