// Solves r(u) = 0 by implicit Euler steps in pseudo-time, which become Newton's as they lengthen.
//
// Each cell has its own Courant number. A step solves (M / Δt + J) Δu = −r, and is judged by its
// defect, M Δu / Δt + r(u + Δu), which a short enough step always lowers. The cells that hold the
// defect then take shorter steps, and all others longer ones. So a shock that is still on its way
// does not hold back a boundary layer.
#pragma once

#include <Eigen/Core>
#include <cmath>
#include <functional>

#include <vector>

namespace rankine::optimize {

using Neighbours = std::vector<std::vector<int>>;

/// A steady problem on cells. It holds the current state and one trial state. Arrays are by cell,
/// and their entries are relative: 1 stands for the cell's whole flux, or for its whole state.
class Evolution {
 public:
  virtual ~Evolution() = default;

  struct Trial {
    Eigen::ArrayXd defect, change;

    bool admissible() const { return defect.size() > 0; }
  };

  virtual const Neighbours& neighbours() const = 0;
  virtual Eigen::ArrayXd residuals() const = 0;
  /// |r|, with no weights.
  virtual double residual_norm() const = 0;
  /// Finds Δu for these Courant numbers. Returns false if the matrix is singular.
  virtual bool aim(const Eigen::ArrayXd& courant) = 0;
  /// Sets the trial to u + length Δu.
  virtual Trial try_length(double length) = 0;
  /// Moves the trial toward no defect, with the same factors.
  virtual Trial correct() = 0;
  /// Undoes the last correction.
  virtual void take_back_correction() = 0;
  virtual void accept() = 0;
};

struct March {
  double courant;    ///< Of the first step.
  double tolerance;  ///< Of |r|.
  int most_steps;
  /// A state also counts as steady once a long step changes it by less, in the root mean square.
  double least_change = 0;
  int patience = 1 << 30;  ///< It gives up after so many steps in which |r| has not halved.
  /// Of the defect that a step may leave, over r. A creeping shock needs a high one, and a thin
  /// layer that amplifies each disturbance a low one.
  double most_defect = HUGE_VAL;
};

/// Returns whether the state became steady. `go_on` is called after each step.
bool march(Evolution& problem, const March& plan, const std::function<bool()>& go_on);

}  // namespace rankine::optimize
