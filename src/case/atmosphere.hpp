// The U.S. Standard Atmosphere of 1976.
#pragma once

namespace rankine::cases {

struct StillAir {
  double temperature, pressure;  ///< In K and Pa.
};

/// At a geometric altitude in metres, up to 86 km.
StillAir standard_atmosphere(double altitude);

}  // namespace rankine::cases
