#pragma once

#include "dg/gas.hpp"
#include "physics/equilibrium_air.hpp"

namespace rankine::dg {

/// For the host alone. The table is made when it is first asked for.
kernels::EquilibriumAir tabulated_air_on_host(AirUnits units);

/// For the device too. It holds until Kokkos ends.
kernels::EquilibriumAir tabulated_air(AirUnits units);

}  // namespace rankine::dg
