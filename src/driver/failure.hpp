#pragma once

#include <optional>
#include <string>

namespace rankine::driver {

/// Why a round has given no answer, or none that is good enough.
struct Failure {
  enum class Kind {
    of_mesh,      ///< Another mesh may do better.
    poor_answer,  ///< Likewise, but this one has an answer that passes the checks.
    final,        ///< The case is at fault, or the run is at its limits.
  };

  std::string reason;
  Kind kind = Kind::of_mesh;
  bool has_bow_shock = false, has_shear_layer = false;
  bool is_steady = false;  ///< Whether the equations were solved, with a flaw in some cells.
};

/// Empty if all is well.
using Trouble = std::optional<Failure>;

inline Failure final_failure(std::string reason) {
  return {std::move(reason), Failure::Kind::final};
}

inline Failure interruption() { return final_failure("it was interrupted"); }

}  // namespace rankine::driver
