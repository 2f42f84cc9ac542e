#pragma once

#include <memory>
#include <vector>

#include "basis/simplex.hpp"
#include "physics/boundary_kind.hpp"
#include "physics/instruction.hpp"

namespace rankine::dg {

class ElementKernels;

/// A conservation law as the host sees it. laws.hpp lists those that are built in, and
/// physics_of.hpp makes one from any law struct.
class Physics {
 public:
  virtual ~Physics() = default;

  virtual int dimension() const = 0;
  virtual int components() const = 0;
  virtual const ElementKernels& element_kernels() const = 0;

  /// The same law with its `caution` set, from 0 to 1, if it has that member.
  virtual std::shared_ptr<const Physics> with_caution(double caution) const = 0;

  virtual bool admissible(const Row& state) const = 0;
  virtual Row to_primitive(const Row& state) const = 0;
  virtual Row from_primitive(const Row& primitive) const = 0;
  virtual Row flux(const Row& state, const Row& normal) const = 0;
  virtual double wave_speed(const Row& state) const = 0;
};

struct Condition {
  kernels::BoundaryKind kind = kernels::BoundaryKind::outflow;
  /// The outside primitive variables, for the kinds that take them.
  std::vector<kernels::Formula> data;
};

/// The continuous problem, apart from its domain.
struct Model {
  std::shared_ptr<const Physics> physics;
  std::vector<Condition> conditions;  ///< By boundary group.
};

/// The values of formulas at one point.
Row evaluate(const std::vector<kernels::Formula>& formulas, const Row& point);

}  // namespace rankine::dg
