#pragma once

#include "tracking/run.hpp"

namespace rankine::driver {

/// Captures the flow on the first mesh, extracts its waves, and makes the present mesh one that is
/// cut along them, with a field of degree 1. Returns false, and leaves `run.fault`, if the captured
/// flow shows a mistake in the case.
bool run_precursor(tracking::Run& run);

/// Whether so many cells are inverted that no search would mend them.
bool is_hopeless(const mesh::Mesh& mesh);

}  // namespace rankine::driver
