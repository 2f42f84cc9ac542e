#pragma once

namespace rankine::linear {

enum class Factorization {
  kokkos,   ///< In parallel, on the device.
  ifpack2,  ///< On one thread of the host.
  schwarz,  ///< As `kokkos` within a rank, and Ifpack2's Schwarz method between ranks.
};

/// A level of fill that drops nothing.
constexpr int complete = -1;

struct Method {
  bool direct = false;  ///< Amesos2 on the assembled matrix, in place of Belos GMRES.
  bool matrix_free = false;
  Factorization factorization = Factorization::kokkos;
  int overlap = 2;  ///< Of the Schwarz method, in layers of elements.
  /// Of the block LU factors. At any other level their memory is linear in the mesh.
  int fill = complete;
};

/// What a KKT solve is asked for.
struct Goal {
  double tolerance;
  /// Whether the step only restores r = 0. It then moves the shocks, and not the nodes in smooth
  /// flow.
  bool restoring = false;
};

struct SolveReport {
  bool solved = false;
  int krylov_iterations = 0;
  bool fell_back = false;  ///< GMRES failed, and the direct solver took over.
};

}  // namespace rankine::linear
