#include "waves/mistakes.hpp"

#include <algorithm>
#include <map>

#include "mesh/geometry.hpp"
#include "waves/gas.hpp"

namespace rankine::waves {
namespace {

using kernels::BoundaryKind;

/// A captured state that differs by more from the data has a wave in it, and not only error.
constexpr double disturbed = 0.05;
/// The part of a boundary that must be at fault, where a pocket may be harmless.
constexpr double most = 0.9;

/// The middle of a face of the boundary.
struct Gate {
  Gate(const dg::Model& model, int own_group, Row middle, const Row& outward, Row state)
      : group(own_group),
        kind(model.conditions[group].kind),
        x(std::move(middle)),
        normal(outward.normalized()),
        area(outward.norm()),
        inside(std::move(state)),
        data(dg::evaluate(model.conditions[group].data, x)) {}

  int group;
  BoundaryKind kind;
  Row x, normal;
  double area;
  Row inside, data;  ///< Primitive.
};

class Inspector {
 public:
  Inspector(const dg::Model& model, std::vector<Gate> gates)
      : gas_(*model.physics->gas()), gates_(std::move(gates)) {}

  std::optional<Finding> run() const {
    for (const auto check : {&Inspector::inflow_on_exit, &Inspector::back_pressure,
                             &Inspector::shock_at_inflow, &Inspector::subsonic_outflow}) {
      if (std::optional<Finding> found = (this->*check)()) return found;
    }
    return std::nullopt;
  }

 private:
  static Finding at(const Gate& gate, const char* kind, const char* message, const char* remedy) {
    return {kind, message, remedy, gate.x, gate.group};
  }

  /// The gate with the largest positive score, or null.
  template <class Score>
  const Gate* worst(const Score& score) const {
    const Gate* found = &*std::max_element(gates_.begin(), gates_.end(),
                                           [&](auto& a, auto& b) { return score(a) < score(b); });
    return score(*found) > 0 ? found : nullptr;
  }

  /// A gate of a group of this kind, over most of whose area the test holds; or null.
  template <class Test>
  const Gate* mostly(BoundaryKind kind, const Test& test) const {
    std::map<int, double> excess;
    for (const Gate& gate : gates_) {
      if (gate.kind == kind) excess[gate.group] += gate.area * ((test(gate) ? 1 : 0) - most);
    }
    return worst([&](const Gate& gate) {
      return gate.kind == kind && excess[gate.group] > 0 && test(gate) ? gate.area : 0;
    });
  }

  bool all_waves_enter(const Gate& gate) const {
    const bool given = gate.kind == BoundaryKind::inflow || gate.kind == BoundaryKind::farfield;
    return given && gas_.slowest_rate(gate.data, -gate.normal) > 0;
  }

  double disturbance(const Gate& gate) const {
    return std::abs(gas_.pressure(gate.inside) / gas_.pressure(gate.data) - 1);
  }

  std::optional<Finding> inflow_on_exit() const {
    const Gate* gate = worst([&](const Gate& g) {
      return g.kind == BoundaryKind::inflow && !all_waves_enter(g) ? disturbance(g) - disturbed : 0;
    });
    if (gate == nullptr) return std::nullopt;
    return at(*gate, "inflow_on_exit",
              "waves leave through a boundary whose whole state is imposed",
              "Make it \"supersonic_outflow\" if it is an exit, and else \"farfield\"");
  }

  double total_pressure(const Gate& gate) const {
    if (gate.kind == BoundaryKind::total_inlet) return gas_.pressure(gate.data);
    if (gate.kind != BoundaryKind::inflow && gate.kind != BoundaryKind::farfield) return 0;
    return gas_.total_pressure(gate.data);
  }

  std::optional<Finding> back_pressure() const {
    double supply = 0;
    for (const Gate& gate : gates_) supply = std::max(supply, total_pressure(gate));
    const Gate* gate = mostly(BoundaryKind::pressure_outlet, [&](const Gate& g) {
      return gas_.pressure(g.data) >= supply || gas_.crossing_rate(g.inside, g.normal) < 0;
    });
    if (gate == nullptr) return std::nullopt;
    return at(*gate, "back_pressure", "the back pressure drives the gas in through the outlet",
              "Lower its pressure");
  }

  std::optional<Finding> shock_at_inflow() const {
    if (gas_.unsteady) return std::nullopt;
    const Gate* gate = worst([&](const Gate& g) {
      return all_waves_enter(g) && disturbance(g) > disturbed ? 1 - gas_.mach(g.inside) : 0;
    });
    if (gate == nullptr) return std::nullopt;
    const auto holds_back = [&](const Gate& g) { return gas_.mach(g.inside) < 1; };
    if (mostly(BoundaryKind::pressure_outlet, holds_back) != nullptr) {
      return at(*gate, "back_pressure", "the back pressure drives a shock out through the inflow",
                "Lower the pressure of the outlet");
    }
    return at(*gate, "shock_at_inflow", "a shock reaches the supersonic inflow",
              "Move that boundary farther upstream; if the flow is in a duct, the duct chokes");
  }

  std::optional<Finding> subsonic_outflow() const {
    const Gate* gate = mostly(BoundaryKind::outflow, [&](const Gate& g) {
      return !gas_.unsteady && gas_.mach(g.inside) < most;
    });
    // A wake may leave through a group of its own, beside a supersonic exit.
    const Gate* fast = worst([&](const Gate& g) {
      return g.kind == BoundaryKind::outflow ? gas_.mach(g.inside) - 1 : 0;
    });
    if (gate == nullptr || fast != nullptr) return std::nullopt;
    return at(*gate, "subsonic_outflow",
              "the gas leaves a supersonic outflow slower than sound, so nothing sets its pressure",
              "Make it \"pressure_outlet\" or \"farfield\", or move it downstream");
  }

  dg::Gas gas_;
  std::vector<Gate> gates_;
};

}  // namespace

template <int D>
std::optional<Finding> find_mistake(const dg::Model& model, const std::vector<int>& groups,
                                    const remeshing::Simplices<D>& mesh) {
  std::vector<Gate> gates;
  for (const auto& facet : mesh.facets) {
    Row middle = Row::Zero(D), state = Row::Zero(D + 2);
    for (const int v : facet.vertex) {
      middle += mesh.at(v).transpose() / D;
      state += mesh.vertices[v].state.transpose() / D;
    }
    if constexpr (D == 2) state = Gas(*model.physics->gas()).to_law(state.transpose());
    gates.emplace_back(model, groups[facet.surface], middle, mesh.normal(facet.vertex), state);
  }
  return Inspector(model, gates).run();
}

template std::optional<Finding> find_mistake(const dg::Model&, const std::vector<int>&,
                                             const remeshing::Simplices<2>&);
template std::optional<Finding> find_mistake(const dg::Model&, const std::vector<int>&,
                                             const remeshing::Simplices<3>&);

std::optional<Finding> find_mistake(const dg::Model& model, const mesh::Mesh& solved) {
  std::vector<Gate> gates;
  for (int e = 0; e < solved.size(); ++e) {
    const mesh::Cell& cell = solved.cells[e];
    for (int face = 0; face < solved.faces(); ++face) {
      if (cell.patch[face] == mesh::interior) continue;
      const mesh::FaceSamples middle = mesh::sample_face(solved, {e, face}, 1);
      gates.emplace_back(model, solved.patch(cell.patch[face]).group, middle.position,
                         middle.normal,
                         model.physics->to_primitive(mesh::mean_field(solved, cell)));
    }
  }
  return Inspector(model, gates).run();
}

}  // namespace rankine::waves
