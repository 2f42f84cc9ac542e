#include "work_group.hpp"

namespace rankine::kernels {

bool& gpu_style() {
  static bool chosen = false;
  return chosen;
}

}  // namespace rankine::kernels
