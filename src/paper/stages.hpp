// The two stages of Zahr and Persson (2018): a viscous start, and the least deviation.
#pragma once

#include "tracking/run.hpp"

namespace rankine::paper {

/// Lowers the viscosity by stages toward the one given, on the fixed mesh, and keeps the solution
/// for the least that converges.
void converge_with_viscosity(tracking::Run& run, double viscosity);

/// SQP steps for the `deviation` objective, with fixed weights and no mesh repair.
tracking::Outcome minimize_deviation(tracking::Run& run);

}  // namespace rankine::paper
