#pragma once

#include "element/data.hpp"
#include "physics/transport.hpp"

namespace rankine::kernels {

/// A "station" is a quadrature point: those of the volume, and then those of each face. A neighbour
/// is seen as the element's mirror image in their face, so that the same tables serve both.
struct DiffusionTables {
  int points = 0, face_points = 0;
  double penalty = 0;
  bool solution_alone = false;  ///< Whether the blocks need only ∂r/∂u.
  /// (station, value and then each derivative, node or mode). The last index is padded with zeros,
  /// and the test modes hold the quadrature weights.
  Array<double***> solution, geometry, test;
  Array<double**> trace;  ///< (face point, face node), padded.
  /// (face, node): the local column at which the neighbour's image of that node begins.
  Array<int**> solution_column, geometry_column;
  Array<Contact*> contact;  ///< (condition)
};

/// A term −div G(u, ∇u) with its type erased. It adds to what a law's kernels have written.
class DiffusionKernels {
 public:
  virtual ~DiffusionKernels() = default;

  virtual void evaluate(const Elements& elements, const DiffusionTables& tables, const Vector& z,
                        const Residuals& out) const = 0;
  virtual void linearize(const Elements& elements, const DiffusionTables& tables, const Vector& z,
                         const Blocks& out) const = 0;
  /// On the host: the scheme's G·n for a unit area, from the variables of a DiffusionPoint.
  virtual void boundary_flux(int face, Contact contact, double penalty, const double* variables,
                             const double* data, double* flux) const = 0;
};

}  // namespace rankine::kernels
