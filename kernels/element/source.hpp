// The term −∫ ψ S(u, x) of the residuals, for a source that is given by formulas. The quadrature is
// split where the formulas jump, and the derivative in the nodes follows the split as it moves.
#pragma once

#include "element/data.hpp"
#include "physics/equilibrium_air.hpp"

namespace rankine::kernels {

/// A Lagrange basis on equally spaced nodes, for points that no table holds.
struct Lattice {
  int degree = 0;
  Array<int**> index;  ///< (node, vertex): barycentric coordinates times the degree.
};

struct Source {
  /// The most coordinates and components together.
  static constexpr int most_variables = 16;

  Formulas terms;  ///< By component, in the coordinates and then the conserved variables.
  /// If it has a table, its p / ρ is one more variable of the terms.
  EquilibriumAir air;
  Formulas jumps;  ///< Level functions of the coordinates.
  Lattice solution, geometry, test;
  Array<double**> modes;  ///< (test node, test mode)
  Array<double**> gauss;  ///< (point; position on (0, 1), weight)
};

void add_source(const Elements& elements, const Source& source, const Vector& z,
                const Residuals& out);

void add_source_jacobian(const Elements& elements, const Source& source, const Vector& z,
                         const Blocks& out);

}  // namespace rankine::kernels
