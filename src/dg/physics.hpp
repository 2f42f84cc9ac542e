#pragma once

#include <memory>
#include <vector>

#include "basis/simplex.hpp"
#include "physics/boundary_kind.hpp"
#include "physics/instruction.hpp"

namespace rankine::kernels {
class LawKernels;
}

namespace rankine::dg {

/// A conservation law as the host sees it. laws.hpp lists those that are built in.
class Physics {
 public:
  explicit Physics(std::shared_ptr<const kernels::LawKernels> law) : law_(std::move(law)) {}

  const kernels::LawKernels& law() const { return *law_; }
  std::shared_ptr<const Physics> with_caution(double caution) const;

  int components() const;
  bool admissible(const Row& state) const;
  bool physical(const Row& state) const;
  Row to_primitive(const Row& state) const;
  Row from_primitive(const Row& primitive) const;
  Row flux(const Row& state, const Row& normal) const;
  double wave_speed(const Row& state) const;

 private:
  std::shared_ptr<const kernels::LawKernels> law_;
};

struct Condition {
  kernels::BoundaryKind kind = kernels::BoundaryKind::outflow;
  /// The outside primitive variables, for the kinds that take them. An outflow may have them
  /// as a guide for the early stages.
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
