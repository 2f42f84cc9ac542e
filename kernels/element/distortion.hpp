// Mesh distortion: the last objective row of each element, its derivative, and the stiffness that
// regularizes mesh motion.
#pragma once

#include "element/data.hpp"

namespace rankine::kernels {

void distortion(const Elements& elements, const Vector& z, const Vector& objective);

/// `objective` holds the rows at z.
void distortion_jacobian(const Elements& elements, const Vector& z, const Vector& objective,
                         const Vector& damping, const Blocks& out);

}  // namespace rankine::kernels
