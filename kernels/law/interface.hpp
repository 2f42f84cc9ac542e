#pragma once

#include <memory>

#include "element/data.hpp"

namespace rankine::kernels {

/// One conservation law, with its type erased. The virtual call is made on the host, once a launch.
class LawKernels {
 public:
  virtual ~LawKernels() = default;

  virtual int dimension() const = 0;
  virtual int components() const = 0;
  /// The same law with its `added_dissipation` set, if it has that member.
  virtual std::shared_ptr<const LawKernels> with_added_dissipation(
      double added_dissipation) const = 0;

  // The pointwise functions of physics/law.hpp, on the host.
  virtual bool admissible(const double* u) const = 0;
  virtual bool physical(const double* u) const = 0;
  virtual void to_primitive(const double* u, double* w) const = 0;
  virtual void from_primitive(const double* w, double* u) const = 0;
  virtual void flux(const double* u, const double* n, double* f) const = 0;
  virtual double wave_speed(const double* u) const = 0;
  /// Also gives ∂f/∂u, by rows.
  virtual void boundary_flux(BoundaryKind kind, const double* u, const double* data,
                             const double* n, double* f, double* jacobian) const = 0;

  virtual void evaluate(const Elements& elements, const Vector& z, const Residuals& out) const = 0;
  virtual void linearize(const Elements& elements, const Vector& z, const Blocks& out) const = 0;
  /// Adds the product with the rows that linearize() would give, but forms none of them.
  virtual void multiply(const Elements& elements, const Vector& z,
                        const Product& product) const = 0;
  virtual void count_faults(const Elements& elements, const Vector& z,
                            const Vector& faults) const = 0;
  virtual void safeguard(const Elements& elements, const Vector& from, const Vector& to,
                         double reach) const = 0;
};

}  // namespace rankine::kernels
