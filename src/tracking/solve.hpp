// The whole solve, from a first guess on an unaligned mesh to a tracked solution.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "dg/physics.hpp"
#include "mesh/topology.hpp"
#include "tracking/progress.hpp"
#include "waves/finding.hpp"

namespace rankine::tracking {

/// One iteration.
struct Record {
  std::string phase;  ///< "start", "track" or "finish".
  int iteration = 0;  ///< SQP steps so far; fixed-mesh steps do not count.
  int degree = 0, order = 0, elements = 0;
  double objective = 0, enriched_residual = 0, residual_norm = 0, optimality = 0;
  double step_length = 0, regularization = 0, distortion_weight = 0;
  int krylov_iterations = 0;
};

/// Any of these may be empty.
struct Observer {
  std::function<void(const Record&)> iteration;
  std::function<void(const std::string&)> notice;
  /// Called wherever the solve could be taken up again.
  std::function<void(const Progress&)> checkpoint;
  /// Whether that call is wanted now; it may cost a copy from the device. Always, if empty.
  std::function<bool()> checkpoint_due;
  /// Once this returns true it must go on doing so. The solve stops at such a point.
  std::function<bool()> stop;
};

struct Result : Progress {
  bool converged = false;
  std::string failure = {};
  std::optional<waves::Finding> fault = {};  ///< The place and the remedy of the failure, if known.
  std::vector<waves::Finding> warnings = {};
  double residual_norm = 0, error_estimate = 0;
  Eigen::VectorXd indicator = {};    ///< By element: the norm of the enriched residual.
  Eigen::VectorXd local_error = {};  ///< As in Assessment.
};

/// `mesh` carries the first guess as a field of degree 0. Lengths and states should be of order 1.
Progress begin(const mesh::Mesh& mesh, const Settings& settings);

/// Readies the progress of an earlier solve for these settings. `change` is the largest change in
/// the data of the problem since then. Returns why it gives the earlier solution up, if it does.
std::string resume(Progress& progress, const Settings& before, const Settings& settings,
                   double change);

/// Moves a solution that is to be continued on by `part` of the way that it has come from
/// `further`, if they have the same cells and all stay valid.
void extrapolate(const dg::Physics& physics, const Progress& further, double part,
                 Progress& progress);

/// The result's mesh has the solution, or the last good state of a failed solve.
Result solve(const dg::Model& model, const Progress& progress, const Settings& settings,
             const Observer& observer);

}  // namespace rankine::tracking
