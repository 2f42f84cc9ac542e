// The built-in laws. Each is instantiated in a file of its own under laws/.
#pragma once

#include "dg/physics.hpp"

namespace rankine::dg {

std::shared_ptr<const Physics> euler_2d(double gamma);
std::shared_ptr<const Physics> space_time_euler(double gamma);
std::shared_ptr<const Physics> advection_2d(const Row& velocity);
std::shared_ptr<const Physics> space_time_burgers();

}  // namespace rankine::dg
