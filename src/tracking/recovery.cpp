// The part of driver.hpp that recovers from a failure.
#include <fmt/format.h>

#include <algorithm>

#include "mesh/editing.hpp"
#include "mesh/geometry.hpp"
#include "tracking/driver.hpp"

namespace rankine::tracking {

void Driver::mend(const std::string& reason, const Assessment& assessment) {
  if (!settings_.edits_mesh() || progress_.level < settings_.levels ||
      progress_.mendings >= (progress_.solved.cells.empty() ? run_.tactics().mendings : 1)) {
    return start_again(reason);
  }

  if (static_cast<double>(assessment.rough.size()) >
      run_.tactics().hopeless * progress_.mesh.size())
    return start_again(reason);
  ++progress_.mendings;
  const double worst = assessment.local_error.maxCoeff();
  std::vector<int> bisections(progress_.mesh.size());
  for (int e = 0; e < progress_.mesh.size(); ++e)
    bisections[e] = assessment.local_error[e] > worst / 2 ? 1 : 0;
  for (const int e : assessment.rough) bisections[e] = 1;
  for (const int e : assessment.at_corners) {
    double& damping = progress_.mesh.cells[e].damping;
    const bool wild = assessment.local_error[e] > 0.02 || progress_.mesh.cells[e].shock_damping > 0;
    if (wild && progress_.solved.cells.empty() && mesh::touches_sharp_edge(progress_.mesh, e))
      damping = std::max(3.0, 3 * damping);
    if (damping > 0) bisections[e] = 0;
  }
  progress_.next_degree = run_.tactics().searches ? std::min(progress_.mesh.degree, 1)
                          : progress_.mendings == 1 && progress_.mesh.degree > 1 ? 1
                                                                                 : 0;
  refine(bisections,
         fmt::format("recovery: {}; going back to degree {}", reason, progress_.next_degree));
  // Such a stage begins anew as it is.
  if (!progress_.finding_shocks || progress_.mesh.degree > 1) progress_.phase = Phase::enter;
}

void Driver::start_again(const std::string& reason) {
  if (!progress_.solved.cells.empty()) {
    run_.notify("recovery: " + reason + "; going back to the solution before the last refinement");
    progress_.mesh = progress_.solved;
    return stop_refining(judge().estimate);
  }
  if (!settings_.tracking || progress_.attempt + 1 >= run_.tactics().attempts) {
    failure_ = reason;
    return;
  }
  // The mesh that was asked for may succeed where a coarser one did not.
  for (int k = 0; progress_.attempt == 0 && k < settings_.levels; ++k)
    mesh::refine_uniformly(progress_.initial);
  progress_.level = settings_.levels;
  ++progress_.attempt;
  progress_.plane_shocks = true;
  progress_.mendings = progress_.refinements = 0;
  run_.notify("recovery: " + reason +
              (by_deviation() ? "; starting again, with the default objective at degree 0"
                              : "; starting again from the first mesh"));
  const int size = progress_.initial.size();
  if (may_refine() && progress_.attempt >= run_.tactics().first_finer_attempt &&
      size < std::min(500, settings_.most_elements)) {
    mesh::refine(progress_.initial, std::vector<int>(size, 1));
  }
  return_to_first_mesh();
}

void Driver::return_to_first_mesh() {
  progress_.mesh = progress_.initial;
  progress_.phase = Phase::start;
}

}  // namespace rankine::tracking
