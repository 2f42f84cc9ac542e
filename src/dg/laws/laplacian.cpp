#include "dg/laws.hpp"
#include "element/diffusion.hpp"

namespace rankine::dg {
namespace {

template <int D>
Diffusion instantiate(double viscosity) {
  using Term = kernels::Laplacian<D>;
  return std::make_shared<kernels::DiffusionKernelsOf<Term>>(Term{viscosity});
}

}  // namespace

Diffusion laplacian(int dimension, double viscosity) {
  return std::array{instantiate<1>, instantiate<2>, instantiate<3>}[dimension - 1](viscosity);
}

}  // namespace rankine::dg
