#pragma once

namespace rankine::cli {

/// From now on SIGINT and SIGTERM ask the solve to stop at its next step, and one that comes over a
/// second after the first ends the program.
void catch_signals();
bool stop_requested();

}  // namespace rankine::cli
