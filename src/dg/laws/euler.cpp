#include "physics/euler.hpp"

#include "dg/laws.hpp"
#include "optimize/knob.hpp"
#include "dg/physics_of.hpp"

namespace rankine::dg {

std::shared_ptr<const Physics> euler_2d(double gamma) {
  return make_physics(kernels::Euler<2>{gamma, 0, knob("DEF", 0.1)});
}

std::shared_ptr<const Physics> space_time_euler(double gamma) {
  return make_physics(kernels::Euler<1, true>{gamma});
}

}  // namespace rankine::dg
