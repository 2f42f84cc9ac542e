// The solver's constants that depend on the dimension of the mesh.
#pragma once

#include <array>

namespace rankine::tracking {

struct Tactics {
  /// The law's caution at degree 0.
  double first_caution = 1;
  /// ξ, the size of the distortion term beside the residual term, at degrees 0, 1 and above.
  std::array<double, 3> balance = {0.2, 0.3, 0.6};
  /// Scales the local error above which a shock is taken to cross an element.
  double roughness_factor = 1;

  int attempts = 4;
  int first_finer_attempt = 2;  ///< From this one on, each starts from a finer mesh.
  std::array<double, 4> stiffness = {1, 3, 1, 0.4};  ///< Scales ξ, by attempt.
  int local_cures = 3;                               ///< The most in one attempt.
  /// With more than this part of the elements rough, an attempt is not worth a local cure.
  double hopeless = 1;

  /// Whether the first stage above degree 0 is a search for the shocks. See Progress.
  bool searches = false;
};

const Tactics& tactics(int dimension);

}  // namespace rankine::tracking
