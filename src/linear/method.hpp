#pragma once

namespace rankine::linear {

enum class Method {
  gmres,   ///< Belos, preconditioned with Ifpack2 factorizations.
  direct,  ///< Amesos2, on the assembled matrix.
};

struct SolveReport {
  bool solved = false;
  int krylov_iterations = 0;
  bool fell_back = false;  ///< GMRES failed, and the direct solver took over.
};

}  // namespace rankine::linear
