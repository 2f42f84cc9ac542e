// The objective of Zahr and Persson (2018) as least-squares rows: the deviation of the solution
// from its mean on each element, at each quadrature point, and then the paper's mesh distortion.
#pragma once

#include "element/data.hpp"

namespace rankine::kernels {

struct Deviation {
  Array<double**> weight;     ///< (row, component): L, where Lᵀ L = 2 W / h0².
  Array<double*> quadrature;  ///< (point): weights that sum to the reference volume.
  Array<double**> solution;   ///< (point, node)
  Array<double**> geometry;   ///< (point, node)
  Array<double***> gradient;  ///< (point, node, axis), of the geometry basis.
};

/// Writes the objective rows. The last one of an element is its distortion weight times the root
/// of its distortion.
void deviation(const Elements& elements, const Deviation& tables, const Vector& z,
               const Vector& objective);

/// Writes their derivatives, and the stiffness: `damping` plus a model of the distortion's Hessian.
void deviation_jacobian(const Elements& elements, const Deviation& tables, const Vector& z,
                        const Vector& damping, const Blocks& out);

}  // namespace rankine::kernels
