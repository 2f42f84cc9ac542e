// Rankine as a library: load or build a case, solve it, and sample the result.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "rankine/error.hpp"

namespace rankine {

namespace kernels {
class LawKernels;
}

/// A conservation law of your own; see rankine/law.hpp.
using Law = std::shared_ptr<const kernels::LawKernels>;

/// One step of the solver.
struct Iteration {
  int iteration = 0;  ///< SQP steps so far.
  int degree = 0, elements = 0;
  double residual_norm = 0, enriched_residual = 0;
};

struct SolveOptions {
  std::filesystem::path output;   ///< The output folder; empty to write nothing.
  std::filesystem::path restart;  ///< An earlier output folder to go on from.
  /// Called after each step. Returning false stops the solve, which has then not converged.
  std::function<bool(const Iteration&)> progress;
  /// Gets hints, and reports of repair, refinement and recovery.
  std::function<void(const std::string&)> notice;
};

/// The result of a solve, in the units of its case.
class Solution {
 public:
  bool converged() const;
  /// Why it did not converge; empty if it did.
  const std::string& failure() const;
  /// The primitive variables at a point: density, velocity and pressure for a gas.
  /// Throws InputError if the point is outside the mesh.
  std::vector<double> sample(const std::vector<double>& point) const;
  /// The text of summary.json.
  std::string summary() const;

 private:
  friend class Case;
  struct State;
  explicit Solution(std::shared_ptr<const State> state);

  std::shared_ptr<const State> state_;
};

/// The keys of a case file. Every function throws InputError on a fault in the case or its mesh.
class Case {
 public:
  /// An empty case, whose paths are relative to the working folder.
  Case();
  static Case load(const std::filesystem::path& file);
  /// From the text of a case file, whose paths are relative to `folder`.
  static Case parse(const std::string& toml, const std::filesystem::path& folder = {});

  /// As `--set key=value` does: set("freestream.mach", 3), set("boundary.wall", "slip_wall").
  Case& set(const std::string& key, const std::string& value);
  Case& set(const std::string& key, double value);
  /// Solves this law, and sets physics.equations to "custom".
  Case& use_law(Law law);

  /// Initializes Kokkos if the program has not, and leaves it so. Run one solve at a time.
  Solution solve(const SolveOptions& options = {}) const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

}  // namespace rankine
