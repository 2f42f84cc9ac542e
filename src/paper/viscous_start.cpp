// converge_with_viscosity() of stages.hpp.
#include <fmt/format.h>

#include "paper/stages.hpp"

namespace rankine::paper {

using namespace tracking;

void converge_with_viscosity(Run& run, double viscosity) {
  dg::Model model = run.model_at(run.added_dissipation());
  namespace start = thresholds::start;
  for (double next = std::max(viscosity, start::first_viscosity); model.viscosity != viscosity;
       next /= start::viscosity_ratio) {
    const mesh::Mesh before = run.progress.mesh;
    const double reached = model.viscosity;
    model.viscosity = std::max(next, viscosity);
    if (converge(run, model, start::viscous) || run.stop_requested()) continue;
    run.progress.mesh = before;
    if (run.settings.tracking) {
      run.notify(reached == 0 ? "the viscous start did not converge; starting from degree 0"
                              : fmt::format("the viscous start converged only at {:.3g} times the "
                                            "viscosity that was asked for",
                                            reached / viscosity));
    }
    return;
  }
}

}  // namespace rankine::paper
