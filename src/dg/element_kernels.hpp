#pragma once

#include "element/data.hpp"

namespace rankine::dg {

/// The kernels of one law and dimension. The virtual call is made on the host, once a launch.
class ElementKernels {
 public:
  virtual ~ElementKernels() = default;

  virtual void evaluate(const kernels::Elements& elements, const kernels::Vector& z,
                        const kernels::Residuals& out) const = 0;
  virtual void linearize(const kernels::Elements& elements, const kernels::Vector& z,
                         const kernels::Residuals& at_z, const kernels::Vector& damping,
                         const kernels::Blocks& out) const = 0;
  virtual void count_faults(const kernels::Elements& elements, const kernels::Vector& z,
                            const kernels::Vector& faults) const = 0;
  virtual void safeguard(const kernels::Elements& elements, const kernels::Vector& from,
                         const kernels::Vector& to, double reach) const = 0;
};

}  // namespace rankine::dg
