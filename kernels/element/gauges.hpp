// What crosses faces of the boundary of a steady gas, by the scheme's own fluxes, and the exact
// derivatives of that. Forces, heat loads and flows are all sums of these.
#pragma once

#include "element/data.hpp"
#include "physics/gauge_layout.hpp"
#include "physics/transport.hpp"

namespace rankine::kernels {

/// A gauge is one face. Its columns are its cell's u and then x, as in data.hpp.
struct Gauges {
  Array<double**> cell;  ///< (gauge, column)
  Array<int*> face, condition;
  Array<BoundaryKind*> kind;  ///< (gauge)
  Array<Contact*> contact;    ///< (gauge)
  Formulas data;              ///< (condition × components + component), and last the depth.
  Array<double**> weight;     ///< (gauge, point)
  /// (face × point, value and then each derivative, node)
  Array<double***> solution, geometry;
  bool viscous = false;
  /// Whether to read only the shear and the heat flux for a unit area, as `force` and `heat`.
  bool pointwise = false;
  Transport transport;
  double penalty = 0;  ///< Of the viscous terms.
  double ambient = 0, origin[3] = {};

  Array<double**> values;   ///< (gauge, quantity)
  Array<double***> slopes;  ///< (gauge, quantity, column); empty if they are not wanted.
};

}  // namespace rankine::kernels
