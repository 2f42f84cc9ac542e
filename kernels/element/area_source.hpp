// The term −∫ ψ S of a plane gas that flows in a section A(x), as about an axis:
// S = −(ρv·∇A / A) (1, v, H). It does what source.hpp would, several times sooner.
#pragma once

#include "element/data.hpp"
#include "physics/equilibrium_air.hpp"

namespace rankine::kernels {

struct AreaSource {
  Formulas widening;  ///< ∇A / A, by coordinate. It must be smooth.
  double gamma = 1.4;
  EquilibriumAir air;         ///< It is the gas, if it has a table.
  Array<double**> solution;   ///< (point, node)
  Array<double***> geometry;  ///< (point, value and then each derivative, node)
  Array<double**> test;       ///< (point, mode), with the quadrature weights. Modes are padded.
};

void add_area_source(const Elements& elements, const AreaSource& source, const Vector& z,
                     const Residuals& out);
void add_area_source_jacobian(const Elements& elements, const AreaSource& source, const Vector& z,
                              const Blocks& out);

}  // namespace rankine::kernels
