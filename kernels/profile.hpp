// Named phases: regions for Kokkos Tools, and the times that --profile prints.
#pragma once

#include <string>
#include <vector>

namespace rankine::kernels {

/// The region "rankine::NAME", for the life of this object.
class Region {
 public:
  explicit Region(const char* name);
  ~Region();
  Region(const Region&) = delete;
  Region& operator=(const Region&) = delete;

 private:
  bool pushed_;
  int outer_;
};

struct PhaseTime {
  std::string name;
  int calls = 0;
  double seconds = 0;  ///< Without the regions inside it.
};

/// From now on regions are timed, and wait for the device at both ends.
void start_profile();
const std::vector<PhaseTime>& profile();

}  // namespace rankine::kernels
