// What follows a round that has failed.
#pragma once

#include "driver/failure.hpp"
#include "tracking/run.hpp"

namespace rankine::driver {

/// Takes up the latest answer as the last: that before a refinement, or else `best`, which is then
/// emptied. Returns false if there is none.
bool go_back(tracking::Run& run, const Failure& failure, std::optional<tracking::Progress>& best);

/// The ways to start, each surer than the one before it.
enum class Start { as_asked, mixing, finer, captured, none };

Start next_start(const tracking::Settings& settings, const tracking::Progress& progress,
                 const Failure& failure);

/// Begins the next start. Returns false if none is left.
bool fall_back(tracking::Run& run, const Failure& failure);

}  // namespace rankine::driver
