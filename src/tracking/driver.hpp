// Decides what follows each phase of a solve.
#pragma once

#include "tracking/assessment.hpp"
#include "tracking/run.hpp"

namespace rankine::tracking {

class Driver {
 public:
  Driver(const dg::Model& model, const Settings& settings, const Observer& observer,
         const Progress& progress)
      : run_{model, settings, observer, progress, progress.iterations + settings.max_iterations},
        progress_(run_.progress),
        settings_(settings) {}

  Result solve();

 private:
  // The sequence of phases: driver.cpp.
  void run_short_phase();
  bool by_deviation() const;
  /// The deviation does not seek the least residual, so it is held to less.
  Assessment judge(double lenience = 1) const;
  int degree_after(int degree) const;
  /// A captured shock needs a gentle start, and Newton's method may not finish for it.
  void solve_on_fixed_mesh();
  bool walls_are_flat() const;
  void start_up();
  /// Moves to degree p, and to the order that goes with it. Walls are curved from the start.
  bool enter_degree(int degree);
  void begin_stage();
  void advance(StageEnd end);
  void finish();

  // Refinement: adaptation.cpp.
  bool may_refine() const;
  /// The fan at a sharp edge is a small part of the domain, so the error estimate hardly sees it,
  /// but it sets the pressure on the wall behind the edge. Its elements get a quarter of their
  /// size.
  void refine_fans(mesh::Mesh& mesh) const;
  /// The search for shocks coarsens the mesh. Edges are also halved at a stagnation point, and
  /// where the shock ahead of it is normal. The estimate hardly sees either, but they set its
  /// pressure.
  void restore_resolution(mesh::Mesh& mesh) const;
  bool split_boundary();
  /// A tolerance that was asked for must be met. The default one is given a few rounds.
  void adapt(const Assessment& assessment);
  /// Marks the elements that hold `fraction` of the integral of the local error to some power.
  std::vector<int> mark(const Assessment& assessment, double fraction, double power) const;
  void stop_refining(double estimate);
  void refine(const std::vector<int>& bisections, const std::string& reason);

  // Remedies for a failure: recovery.cpp.
  /// The first remedy. The worst elements are refined, or damped if they touch a sharp edge, where
  /// no polynomial may stay physical. Falling back in degree then takes the oscillations out.
  void mend(const std::string& reason, const Assessment& assessment);
  /// The last remedy: back to an earlier solution if there is one, and else to the first mesh, with
  /// another stiffness and in turn with smaller elements.
  void start_again(const std::string& reason);
  void return_to_first_mesh();

  Run run_;
  Progress& progress_;
  const Settings& settings_;
  std::string failure_;
};

}  // namespace rankine::tracking
