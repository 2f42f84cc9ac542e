// Where to refine. A list of marks has, by element, how often to bisect it.
#pragma once

#include "tracking/run.hpp"

namespace rankine::driver {

std::vector<int> mark_for_round(const tracking::Run& run);
std::vector<int> mark_for_tolerance(const tracking::Run& run, double tolerance);
/// The same for the errors of slow gas, which a stagnation point feels.
std::vector<int> mark_for_noses(const tracking::Run& run);

/// Halves the elements of a gas in which the entropy changes much. `mesh` is a copy of the run's.
void split_entropy_layers(const tracking::Run& run, mesh::Mesh& mesh);

// These do nothing unless the settings let the solver refine unasked.

/// Halves the edges that the search for shocks in 3D has stretched.
void restore_resolution(const tracking::Run& run, mesh::Mesh& mesh);

/// Refines where boundary faces stray from their curve. Returns whether it did.
bool split_boundary(tracking::Run& run);

}  // namespace rankine::driver
