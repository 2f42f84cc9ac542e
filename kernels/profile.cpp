#include "profile.hpp"

#include <Kokkos_Core.hpp>
#include <algorithm>
#include <chrono>
#include <utility>

namespace rankine::kernels {
namespace {

using Clock = std::chrono::steady_clock;

struct Profile {
  std::vector<PhaseTime> phases;  ///< Empty while nothing is timed.
  int current = 0;
  Clock::time_point since;

  /// Returns the phase that was current.
  int switch_to(int phase) {
    if (Kokkos::is_initialized()) Kokkos::fence();
    const Clock::time_point now = Clock::now();
    phases[current].seconds += std::chrono::duration<double>(now - since).count();
    since = now;
    return std::exchange(current, phase);
  }
};

Profile& state() {
  static Profile profile;
  return profile;
}

}  // namespace

Region::Region(const char* name) : pushed_(Kokkos::Profiling::profileLibraryLoaded()), outer_(-1) {
  if (pushed_) Kokkos::Profiling::pushRegion(std::string("rankine::") + name);
  std::vector<PhaseTime>& phases = state().phases;
  if (phases.empty()) return;
  const auto named = [&](const PhaseTime& phase) { return phase.name == name; };
  const auto index = std::find_if(phases.begin(), phases.end(), named) - phases.begin();
  if (static_cast<size_t>(index) == phases.size()) phases.push_back({name});
  ++phases[index].calls;
  outer_ = state().switch_to(static_cast<int>(index));
}

Region::~Region() {
  if (outer_ >= 0) state().switch_to(outer_);
  if (pushed_) Kokkos::Profiling::popRegion();
}

void start_profile() { state() = {{{"other", 1}}, 0, Clock::now()}; }

const std::vector<PhaseTime>& profile() {
  if (!state().phases.empty()) state().switch_to(state().current);
  return state().phases;
}

}  // namespace rankine::kernels
