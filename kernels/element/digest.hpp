// A few numbers for each element, from which the host can steer a solve that stays on the device.
#pragma once

#include "element/data.hpp"

namespace rankine::kernels {

/// out(element, 0) = the norm of its objective rows but the last, and out(element, 1) = the last.
void digest_objective(const Elements& elements, const Vector& objective, const Vector& out);

/// out(element) = the norm of its part of a vector that is laid out as r is.
void digest_rows(const Elements& elements, const Vector& rows, const Vector& out);

/// The columns that digest_cells() gives.
enum CellMeasure {
  mean_state,    ///< The norm of the mean of u.
  least_volume,  ///< The least bound of det J, over that of the undistorted cell.
  likeness,      ///< Of the straight cell to that one: 1 if they are similar, and 0 if flat.
  evenness,      ///< The least bound of det J over the largest.
  cell_measures,
};

/// For triangles and tetrahedra.
void digest_cells(const Elements& elements, const Vector& z, const Vector& out);

}  // namespace rankine::kernels
