// What makes a perfect gas viscous. The host reads this too, without Kokkos.
#pragma once

#include <cmath>

namespace rankine::kernels {

/// More viscosity about the normal part of a captured bow shock, in a plane. It gives the shock a
/// smooth structure that the mesh can resolve. One within the cells would shed vorticity onto the
/// stagnation streamline, and spoil the heating there.
struct ShockBand {
  double viscosity = 0;  ///< 0 if there is none.
  double apex[2] = {}, stream[2] = {};
  /// The shock lies `slope` t + `bend` t² behind the apex, at t to the left of it.
  double slope = 0, bend = 0;
  double depth = 0, reach = 0;  ///< Behind the shock and along it: where the viscosity has gone.

  template <class Visit>
  void visit(const Visit& take) {
    for (double* value :
         {&viscosity, apex, apex + 1, stream, stream + 1, &slope, &bend, &depth, &reach})
      take(*value);
  }
};

/// Temperatures are θ = p / ρ.
struct Transport {
  double gamma = 1.4, prandtl = 0.72;
  double scale = 0;       ///< μ, or the factor of Sutherland's law.
  double sutherland = 0;  ///< His constant, or 0 if μ is constant.
  bool axisymmetric = false;
  double axis = 0;  ///< Its y.
  ShockBand band = {};

  template <class T>
  constexpr T viscosity(const T& theta) const {
    using std::sqrt;
    return sutherland > 0 ? T(scale * theta * sqrt(theta) / (theta + sutherland)) : T(scale);
  }
  /// The heat flux is minus this times μ ∇θ.
  constexpr double conduction() const { return gamma / ((gamma - 1) * prandtl); }
};

/// What a boundary imposes on the viscous terms. Its data are primitive, as for the inviscid flux.
enum class Contact : int {
  free,        ///< Nothing: the stress and the heat flux are those of the inside.
  exit,        ///< The same, at an outflow that sets no pressure.
  stream,      ///< The data where they enter, and nothing elsewhere.
  given,       ///< The velocity and the temperature of the data.
  mirror,      ///< No flow through it, no shear and no heat.
  isothermal,  ///< A wall with the velocity and the temperature of the data.
  adiabatic,   ///< A wall with the velocity of the data.
};

constexpr bool is_no_slip(Contact contact) { return contact >= Contact::isothermal; }

}  // namespace rankine::kernels
