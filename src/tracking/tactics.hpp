// The solver's constants that depend on the dimension of the mesh.
#pragma once

#include <array>

#include "dg/physics.hpp"

namespace rankine::tracking {

struct Tactics {
  /// The law's added dissipation at degree 0.
  double first_dissipation = 1;
  /// ξ, the size of the distortion term beside the residual term, at degrees 0, 1 and above.
  std::array<double, 3> balance = {0.2, 0.3, 0.6};
  /// Scales the local error above which a shock is taken to cross an element.
  double roughness_factor = 1;

  /// Whether, on a mesh that was not cut, the first stage above degree 0 is a search for the
  /// shocks.
  bool searches = false;

  /// The vertices of the captured solution: enough to part a shock from a wall 2° away, at a cost
  /// of a few SQP steps.
  struct Precursor {
    double vertices_by_element = 6, least_vertices = 500, most_vertices = 2000;
    /// A second start has this many times more, and its cut mesh has sizes of this part.
    double retry_growth = 2.5, retry_size = 1;
  } precursor;

  /// On a cut mesh. It leaves smooth flow alone on the coarsest mesh, and so also weak waves.
  dg::Capturing capturing = {0.05, 2};

  /// The stages on a cut mesh.
  struct Aligned {
    /// Above degree 1, a step that gains less is quiet. So many in a row end the last stage, and
    /// one any other.
    double quiet_gain = 0.08;
    int quiet_steps = 2;
    /// It is so only under this |r| / |R|, or after so many steps.
    double feasible = 0.02;
    int patient_steps = 9;
  } aligned;
};

const Tactics& tactics(int dimension);

}  // namespace rankine::tracking
