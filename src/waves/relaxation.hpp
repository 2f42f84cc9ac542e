// What a capturing scheme is asked to do, and what it did.
#pragma once

namespace rankine::waves {

struct Relaxation {
  bool second_order = true;
  double courant = 1;    ///< Of the first step.
  double tolerance = 0;  ///< Of the root mean square of a step's relative changes.
  int most_steps = 0;
};

struct Relaxed {
  int steps = 0;
  double change = 0;  ///< What the tolerance was compared with, in the last step.
};

}  // namespace rankine::waves
