#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "dg/expression.hpp"
#include "dg/gas.hpp"
#include "physics/boundary_kind.hpp"
#include "physics/transport.hpp"

namespace rankine::kernels {
class DiffusionKernels;
class LawKernels;
}  // namespace rankine::kernels

namespace rankine::dg {

/// What a law says of itself. Nothing is to be guessed from its sizes or its values.
struct Nature {
  std::optional<Gas> gas = {};  ///< Empty for any other law.
  bool has_flux = true;         ///< False for a projection.
};

/// A conservation law as the host sees it. laws.hpp lists those that are built in.
class Physics {
 public:
  explicit Physics(std::shared_ptr<const kernels::LawKernels> law, const Nature& nature = {})
      : law_(std::move(law)), nature_(nature) {}

  const kernels::LawKernels& law() const { return *law_; }
  std::shared_ptr<const Physics> with_added_dissipation(double added_dissipation) const;

  const std::optional<Gas>& gas() const { return nature_.gas; }
  bool has_flux() const { return nature_.has_flux; }
  int dimension() const;
  int components() const;
  bool admissible(const Row& state) const;
  bool physical(const Row& state) const;
  Row to_primitive(const Row& state) const;
  Row from_primitive(const Row& primitive) const;
  Row flux(const Row& state, const Row& normal) const;
  /// The scheme's own flux out of the domain. `data` is primitive, or empty.
  Row boundary_flux(kernels::BoundaryKind kind, const Row& state, Row data,
                    const Row& normal) const;
  double wave_speed(const Row& state) const;

 private:
  std::shared_ptr<const kernels::LawKernels> law_;
  Nature nature_;
};

using Diffusion = std::shared_ptr<const kernels::DiffusionKernels>;

struct Condition {
  kernels::BoundaryKind kind = kernels::BoundaryKind::outflow;
  /// The outside primitive variables, for the kinds that take them. An outflow may have them
  /// as a guide for the early stages.
  std::vector<kernels::Formula> data;
  /// For a viscous gas. To the inviscid flux, a no-slip wall is a slip wall.
  kernels::Contact contact = kernels::Contact::free;
};

/// The objective h0⁻² Σ_K ∫_K |u − mean_K u|²_W + α × distortion of Zahr and Persson (2018).
struct DeviationObjective {
  Matrix weight;  ///< L, with W = Lᵀ L.
  double alpha = 0;
};

/// How readily the term of kernels/element/capturing.hpp acts.
struct Capturing {
  double onset, gain;
  double entropy = 0;  ///< Its weight beside the pressure.
};

/// The continuous problem div F(u) = S(u, x) + div G(u, ∇u) + viscosity Δu, apart from its domain.
struct Model {
  std::shared_ptr<const Physics> physics;
  std::vector<Condition> conditions;  ///< By boundary group.
  /// By component, in the coordinates and then the conserved variables. Empty for none.
  std::vector<Formula> source = {};
  /// A, in the coordinates, if the source is that of a gas with div(A F) = p ∇A and no other.
  Formula area = {};
  int source_points = 0;  ///< Gauss points along each direction; 0 to suit the degrees.
  double viscosity = 0;   ///< An artificial one, which R leaves out.
  /// Takes the place of the enriched residual and its distortion in the objective.
  std::optional<DeviationObjective> deviation = {};
  std::optional<kernels::Transport> transport = {};  ///< Of G, for a perfect gas.
  std::optional<Capturing> capturing = {};           ///< For a gas. R leaves it out.

  bool diffuses() const { return transport || viscosity > 0; }
};

}  // namespace rankine::dg
