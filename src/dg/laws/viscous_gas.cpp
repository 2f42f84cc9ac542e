#include "dg/laws.hpp"
#include "element/diffusion.hpp"

namespace rankine::dg {
namespace {

template <int D>
Diffusion instantiate(const kernels::Transport& transport) {
  using Term = kernels::ViscousGas<D>;
  return std::make_shared<kernels::DiffusionKernelsOf<Term>>(Term{transport});
}

}  // namespace

Diffusion viscous_gas(int dimension, const kernels::Transport& transport) {
  return std::array{instantiate<1>, instantiate<2>, instantiate<3>}[dimension - 1](transport);
}

}  // namespace rankine::dg
