// The penalty of penalty.hpp on a flat slip wall, against the mirror image of a gas:
//
//   r(mode, momentum) += mean of ψ (ρv · m) m,
//
// where m is normal to the wall, and its square is the penalty. Without it, the gas that a wake's
// penalty carries to a base would keep its speed, and leave a vacuum there.
//
// Where there is any such wall, each row of Elements::penalty goes on with m, by face.
#pragma once

#include "element/data.hpp"

namespace rankine::kernels {

void add_wall_penalty(const Elements& elements, const Vector& z, const Residuals& out);
void add_wall_penalty_jacobian(const Elements& elements, const Blocks& out);
/// Adds the product with that Jacobian to both outputs.
void multiply_wall_penalty(const Elements& elements, const Product& product);

}  // namespace rankine::kernels
