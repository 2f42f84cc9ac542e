#include "element/inertia.hpp"

namespace rankine::kernels {
namespace {

struct InertiaKernel {
  Elements elements;
  Vector inertia;
  bool transposed;
  const double* in;
  double* out;

  KOKKOS_INLINE_FUNCTION void operator()(int k) const {
    const int m = elements.shape.components, nodes = elements.shape.solution_nodes;
    const int e = k / (nodes * m), i = k / m % nodes;
    double sum = 0;
    for (int j = 0; j < nodes; ++j) {
      sum += (transposed ? elements.tables.mass(j, i) : elements.tables.mass(i, j)) *
             in[k + (j - i) * m];
    }
    out[k] += inertia(e) * sum;
  }
};

}  // namespace

void add_inertia(const Elements& elements, const Vector& inertia, bool transposed, const double* in,
                 double* out) {
  if (inertia.size() == 0) return;
  Kokkos::parallel_for("rankine::element::inertia",
                       Range(0, elements.size() * elements.shape.constraint_rows()),
                       InertiaKernel{elements, inertia, transposed, in, out});
}

}  // namespace rankine::kernels
