#pragma once

#include "tracking/run.hpp"
#include "waves/space/curving.hpp"

namespace rankine::driver {

/// Captures the flow on the first mesh, extracts its waves, and makes the present mesh one that is
/// cut along them, with a field of degree 1. Returns false, and leaves `run.fault`, if the captured
/// flow shows a mistake in the case.
bool run_precursor(tracking::Run& run);

/// Whether so many cells are inverted that no search would mend them.
bool is_hopeless(const mesh::Mesh& mesh);

/// For new tetrahedra that must reach this degree of geometry.
waves::space::Mender mender_for(int order);

}  // namespace rankine::driver
