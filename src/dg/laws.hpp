// The built-in laws. They are instantiated under laws/.
#pragma once

#include "dg/physics.hpp"

namespace rankine::dg {

std::shared_ptr<const Physics> euler_1d(double gamma, double gas_constant = air_constant);
std::shared_ptr<const Physics> euler_2d(double gamma, double gas_constant = air_constant);
std::shared_ptr<const Physics> euler_3d(double gamma, double gas_constant = air_constant);
std::shared_ptr<const Physics> space_time_euler(double gamma, double gas_constant = air_constant);
std::shared_ptr<const Physics> equilibrium_air_2d(AirUnits units);
std::shared_ptr<const Physics> equilibrium_air_3d(AirUnits units);
std::shared_ptr<const Physics> advection(const Row& velocity);
std::shared_ptr<const Physics> burgers_1d();
std::shared_ptr<const Physics> no_flux(int dimension);
std::shared_ptr<const Physics> space_time_burgers();

Diffusion viscous_gas(int dimension, const kernels::Transport& transport);
Diffusion laplacian(int dimension, double viscosity);

}  // namespace rankine::dg
