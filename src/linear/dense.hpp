// Operations on small square row-major blocks, on the host.
#pragma once

namespace rankine::linear::dense {

/// C = alpha A B + beta C.
void multiply(int n, double alpha, const double* a, const double* b, double beta, double* c);

/// Overwrites A with its inverse. Returns false if A is singular.
bool invert(int n, double* a);

}  // namespace rankine::linear::dense
