// Where a gas keeps each of its variables. Its law declares this, and the host asks the law.
#pragma once

namespace rankine::kernels {

/// The conserved state begins (ρ, ρv, ρE) and the primitive one (ρ, v, p). Any further components
/// are the law's own.
struct GasLayout {
  int velocities;
  int components;

  static constexpr int density = 0, velocity = 1;
  constexpr int energy() const { return velocity + velocities; }
  constexpr int pressure() const { return energy(); }
};

}  // namespace rankine::kernels
