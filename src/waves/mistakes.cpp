#include "waves/mistakes.hpp"

#include <algorithm>
#include <map>

#include "mesh/geometry.hpp"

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

std::optional<Finding> find_mistake(const dg::Model& model, const Captured& captured) {
  const Triangulation& mesh = captured.mesh;
  const Gas gas(*model.physics->gas());
  std::vector<Gate> gates;
  for (const Edge edge : mesh.edges()) {
    const Triangle& triangle = mesh.triangles[edge.triangle];
    if (!mesh.is_boundary(triangle.line[edge.side])) continue;
    const Vertex &a = mesh.vertices[triangle.from(edge.side)],
                 &b = mesh.vertices[triangle.to(edge.side)];
    gates.emplace_back(model, captured.groups[triangle.line[edge.side]], (a.x + b.x) / 2,
                       turned(a.x - b.x), gas.to_law((a.state + b.state) / 2));
  }
  return Inspector(model, gates).run();
}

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

std::optional<Finding> find_mistake(const dg::Model& model, const space::Captured& captured) {
  const space::Tetrahedralization& mesh = captured.mesh;
  std::vector<Gate> gates;
  for (const space::Facet& facet : mesh.facets) {
    const space::Vertex &a = mesh.vertices[facet.vertex[0]], &b = mesh.vertices[facet.vertex[1]],
                        &c = mesh.vertices[facet.vertex[2]];
    gates.emplace_back(model, captured.groups[facet.surface], (a.x + b.x + c.x) / 3,
                       mesh.normal(facet.vertex), (a.state + b.state + c.state) / 3);
  }
  return Inspector(model, gates).run();
}

}  // namespace rankine::waves
