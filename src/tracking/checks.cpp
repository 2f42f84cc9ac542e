#include "tracking/checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "basis/quadrature.hpp"
#include "dg/air.hpp"
#include "dg/diffusion.hpp"
#include "mesh/geometry.hpp"
#include "tracking/layers/wall_errors.hpp"
#include "tracking/shocks.hpp"
#include "tracking/thresholds.hpp"

namespace rankine::tracking {
namespace {

namespace limit = thresholds::checks;
using kernels::BoundaryKind;
using waves::Finding;

/// A quadrature point of the boundary.
struct BoundaryPoint {
  int cell, group;
  BoundaryKind kind;
  Row x, normal;  ///< The normal is outward, with length 1.
  Row state;      ///< Primitive, as are the data.
  Row data;
};

class Checker {
 public:
  Checker(const dg::Model& model, const Progress& progress, const Assessment& assessment)
      : model_(model),
        physics_(*model.physics),
        gas_(*physics_.gas()),
        mesh_(progress.mesh),
        progress_(progress),
        strength_(assessment.capturing),
        unphysical_(assessment.unphysical),
        neighbours_(mesh::find_neighbours(mesh_)),
        captured_(mesh_.size(), false),
        near_corner_(captured_) {
    const mesh::Mesh& mesh = mesh_;
    for (const int e : assessment.near_corners) near_corner_[e] = true;
    for (int e = 0; e < mesh.size(); ++e) {
      captured_[e] =
          mesh.cells[e].damping > 0 || assessment.capturing[e] > thresholds::capture::noticeable;
      for (int face = 0; face < mesh.faces(); ++face) add_boundary_points({e, face});
    }
    for (const int e : assessment.rough) captured_[e] = true;
  }

  Verdict run() {
    if (!model_.transport || progress_.captured) check_stagnation_pressure();
    if (!progress_.captured) check_jumps();
    if (model_.transport) {
      check_walls();
    } else {
      check_entropy();
      check_enthalpy();
    }
    if (gas_.air) check_air();
    check_conditions();
    report_wake();
    report_shear_layers();
    if (progress_.captured) {
      report_rounds();
    } else {
      report_vacuum();
      report_captured_cells();
    }
    return verdict_;
  }

 private:
  void add_boundary_points(mesh::Side side) {
    const mesh::Cell& cell = mesh_.cells[side.cell];
    if (cell.patch[side.face] == mesh::interior) return;
    const int group = mesh_.patch(cell.patch[side.face]).group;
    const dg::Condition& condition = model_.conditions[group];
    const mesh::FaceSamples samples = mesh::sample_face(mesh_, side, 2 * mesh_.degree + 5);
    const Matrix states = mesh_.field_basis().values(samples.reference) * cell.field;
    for (int q = 0; q < states.rows(); ++q) {
      const Row x = samples.position.row(q);
      boundary_.push_back({side.cell, group, condition.kind, x, samples.normal.row(q).normalized(),
                           physics_.to_primitive(states.row(q)), dg::evaluate(condition.data, x)});
    }
  }

  Row mean_state(int cell) const {
    return physics_.to_primitive(mesh::mean_field(mesh_, mesh_.cells[cell]));
  }
  Row centre(int cell) const { return mesh_.cells[cell].nodes.colwise().mean(); }
  static bool brings_state(const BoundaryPoint& point) {
    return point.kind == BoundaryKind::farfield || point.kind == BoundaryKind::inflow;
  }

  /// Keeps one warning of a kind for each group.
  void warn(const Finding& finding) {
    const auto same = [&](const Finding& other) {
      return other.kind == finding.kind && other.group == finding.group;
    };
    if (std::none_of(verdict_.warnings.begin(), verdict_.warnings.end(), same))
      verdict_.warnings.push_back(finding);
  }

  /// Whether the first supersonic gas straight upstream of a point is that of the stream. A
  /// captured shock has some within itself, over less than its stand-off.
  bool is_behind_first_shock(Row point, const Row& stream) const {
    const Row back = -gas_.velocity(stream).normalized();
    constexpr int most_steps = 200;
    double subsonic = 0, supersonic = 0;  // The ways gone so far.
    for (int step = 0; step < most_steps; ++step) {
      const mesh::Location place = mesh::locate(mesh_, point);
      const double size = mesh::target_size(mesh_.cells[place.cell]);
      if (place.distance > size / 10) break;
      const Row state = physics_.to_primitive(mesh::field_at(mesh_, place));
      if (state.isApprox(stream, limit::disturbed)) return true;
      (gas_.mach(state) > 1 ? supersonic : subsonic) += size / 2;
      if (supersonic > (progress_.captured ? subsonic : 0)) break;
      point += size / 2 * back;
    }
    return false;
  }

  /// Still gas in a cone ahead of a blunt nose solves the Euler equations too, at a lower pressure.
  void check_stagnation_pressure() {
    const auto inlet = std::find_if(boundary_.begin(), boundary_.end(), brings_state);
    if (gas_.unsteady || inlet == boundary_.end() || gas_.mach(inlet->data) <= 1) return;
    const Row stream = inlet->data;
    const BoundaryPoint* highest = nullptr;
    for (const BoundaryPoint& point : boundary_) {
      if (brings_state(point) && !point.data.isApprox(stream)) return;
      const bool stagnates =
          point.kind == BoundaryKind::slip_wall &&
          point.normal.dot(gas_.velocity(stream).normalized()) > limit::head_on &&
          gas_.mach(point.state) < limit::still;
      if (stagnates &&
          (highest == nullptr || gas_.pressure(point.state) > gas_.pressure(highest->state)))
        highest = &point;
    }
    if (highest == nullptr || !is_behind_first_shock(highest->x, stream)) return;
    double miss = gas_.total_pressure(highest->state) / gas_.pitot_pressure(stream) - 1;
    if (model_.transport) {
      if (strength_.maxCoeff() < thresholds::capture::noticeable) return;  // The shock is resolved.
      miss = std::min(miss, 0.0);                                          // Viscosity raises it.
      warn({"captured_wave", "the bow shock is captured and not tracked",
            "The heat flux and the shear on the nose may be a few percent high", highest->x,
            highest->group});
    }
    verdict_.pitot_error = std::abs(miss);
    const Finding finding{
        "stagnation_pressure",
        fmt::format("the stagnation pressure is {:.1f}% off the pitot pressure", 100 * miss),
        "Make the elements at the nose smaller", highest->x, highest->group};
    if (std::abs(miss) > limit::pitot_warning) warn(finding);
    if (std::abs(miss) > limit::pitot_fault * (mesh_.degree > 1 ? 1 : limit::low_degree))
      verdict_.fault = finding;
  }

  /// A shock raises the entropy, and ends only on the boundary, at a junction or where it fades.
  void check_jumps() {
    struct Tip {
      int faces = 0;
      double strength = 0;
      mesh::Side side;
    };
    std::map<int, Tip> tips;
    for (int e = 0; e < mesh_.size(); ++e) {
      for (int face = 0; face < mesh_.faces(); ++face) {
        if (neighbours_[e][face].cell < e) continue;
        const Jump jump = measure_jump(physics_, mesh_, {e, face}, neighbours_[e][face]);
        if (jump.kind == JumpKind::expansion && jump.strength > limit::strong && !near_corner_[e] &&
            !captured_[e]) {
          warn({"expansion_shock", "a fan is too thin for its elements, and stands as a jump",
                "Make the elements there smaller",
                mesh::face_nodes(mesh_, mesh_.cells[e], face).colwise().mean()});
        }
        if (jump.kind != JumpKind::shock) continue;
        for (const int vertex : mesh::side_vertices(mesh_, {e, face}))
          tips[vertex] = {tips[vertex].faces + 1, jump.strength, {e, face}};
      }
    }
    for (const auto& [vertex, tip] : tips) {
      if (tip.faces > 1 || tip.strength < limit::strong || mesh_.dimension != 2 ||
          !mesh::patches_at(mesh_, vertex).empty())
        continue;
      for (const int e : mesh::cells_around(mesh_, vertex)) captured_[e] = true;
    }
  }

  /// No gas has less entropy than any that comes in, and a wall keeps its own between shocks.
  void check_entropy() {
    if (!model_.source.empty() && model_.area.empty()) return;
    double least = HUGE_VAL;
    for (const BoundaryPoint& point : boundary_) {
      if (brings_state(point) || point.kind == BoundaryKind::total_inlet)
        least = std::min(least, gas_.entropy(point.data));
    }
    std::pair<double, int> worst = {limit::entropy, -1};
    for (int e = 0; e < mesh_.size(); ++e) {
      if (!captured_[e]) worst = std::max(worst, {least - gas_.entropy(mean_state(e)), e});
    }
    if (worst.second >= 0) {
      warn({"entropy", fmt::format("the entropy is {:.2g} c_p under the inflow's", worst.first),
            "Raise the degree, or make the elements there smaller", centre(worst.second)});
    }
    if (mesh_.dimension == 3) return;                // A wall has many streamlines.
    std::map<int, std::pair<double, double>> range;  // By cell on a wall.
    for (const BoundaryPoint& point : boundary_) {
      if (point.kind != BoundaryKind::slip_wall || captured_[point.cell] ||
          near_corner_[point.cell])
        continue;
      const double s = gas_.entropy(point.state);
      auto& [low, high] = range.try_emplace(point.cell, s, s).first->second;
      low = std::min(low, s);
      high = std::max(high, s);
      if (high - low < limit::wall_entropy) continue;
      warn({"entropy", "the entropy changes along a wall, with no shock",
            "The density there is less accurate than the pressure", point.x, point.group});
    }
  }

  /// Steady flow keeps its total enthalpy, also through shocks.
  void check_enthalpy() {
    double low = HUGE_VAL, high = 0, squares = 0, volume = 0;
    for (const BoundaryPoint& point : boundary_) {
      if (!brings_state(point)) continue;
      low = std::min(low, gas_.total_enthalpy(point.data));
      high = std::max(high, gas_.total_enthalpy(point.data));
    }
    if (gas_.unsteady || high == 0 || high > (1 + 1e-9) * low) return;
    const basis::Quadrature& rule = basis::quadrature(mesh_.dimension, 2 * mesh_.degree + 2);
    const Matrix values = mesh_.field_basis().values(rule.points);
    for (const mesh::Cell& cell : mesh_.cells) {
      const Matrix states = values * cell.field;
      const double size = mesh::volume(mesh_, cell);
      volume += size;
      for (int q = 0; q < states.rows(); ++q)
        squares += size * rule.weights[q] *
                   std::pow(gas_.total_enthalpy(physics_.to_primitive(states.row(q))) / low - 1, 2);
    }
    verdict_.enthalpy_error = std::sqrt(squares / volume);
  }

  /// The fluxes on the walls must be resolved, and hold only for a laminar layer.
  void check_walls() {
    const NoSlipWalls walls(model_, mesh_);
    if (walls.faces().empty()) return;
    const WallErrors errors(model_, mesh_, walls);
    const NoSlipWalls::Face& worst =
        walls.faces()[std::max_element(errors.across.begin(), errors.across.end()) -
                      errors.across.begin()];
    const Finding finding{
        "boundary_layer",
        "the boundary layer is not resolved, so the shear and the heat flux are not accurate",
        "Raise the degree, or make the elements on the wall smaller", worst.centre, worst.group};
    if (errors.mean > limit::wall_warning) warn(finding);
    if (errors.mean > limit::wall_fault) verdict_.fault = finding;
    double reynolds = 0;
    for (const BoundaryPoint& point : boundary_) {
      const Row& w = point.state;
      if (point.kind == BoundaryKind::slip_wall || gas_.crossing_rate(w, point.normal) >= 0)
        continue;
      reynolds = std::max(reynolds, dg::unit_reynolds(gas_, *model_.transport, w) * walls.extent());
    }
    if (reynolds < limit::laminar) return;
    warn({"turbulence",
          fmt::format("the Reynolds number on the walls' extent is {:.2g}, at which real flow may "
                      "be turbulent",
                      reynolds),
          "The result is laminar, and turbulent heating and friction are several times higher",
          worst.centre});
  }

  /// Five species, and their fits, hold only in a range of states.
  void check_air() {
    for (const mesh::Cell& cell : mesh_.cells) {
      if (gas_.temperature(physics_.to_primitive(mesh::mean_field(mesh_, cell))) <= limit::ionized)
        continue;
      warn({"ionization", fmt::format("the air is over {:g} K, where it ionizes", limit::ionized),
            "Five species leave that out, so their temperature is too high",
            cell.nodes.colwise().mean()});
    }
    if (auto fault = find_air_out_of_range(physics_, mesh_)) verdict_.fault = std::move(fault);
  }

  /// A boundary needs as many conditions as it has waves that enter.
  /// A shock may leave through a far field, but subsonic gas carries the error of that to the body.
  bool cuts_subsonic_layer(const BoundaryPoint& point) const {
    return brings_state(point) && !gas_.unsteady && !model_.transport &&
           gas_.mach(point.data) > 1 && gas_.mach(point.state) < 1 &&
           gas_.velocity(point.data).normalized().dot(point.normal) < -limit::disturbed &&
           gas_.pressure(point.state) > (1 + limit::strong) * gas_.pressure(point.data);
  }

  void check_conditions() {
    for (const BoundaryPoint& point : boundary_) {
      // A boundary layer always has a subsonic part.
      if (point.kind == BoundaryKind::outflow && !model_.transport &&
          gas_.slowest_rate(point.state, point.normal) < -limit::disturbed &&
          !(point.data.size() > 0 && point.state.isApprox(point.data, limit::disturbed))) {
        warn({"subsonic_outflow", "sound enters through a supersonic outflow",
              "Move it downstream, or make it \"farfield\"", point.x, point.group});
      }
      if (brings_state(point) && !gas_.unsteady && !captured_[point.cell] &&
          gas_.slowest_rate(point.data, -point.normal) > 0 &&
          gas_.pressure(point.state) > (1 + limit::strong) * gas_.pressure(point.data)) {
        warn({"shock_at_inflow", "a shock meets the supersonic inflow, which bends it",
              "Move that boundary outward", point.x, point.group});
      }
      if (cuts_subsonic_layer(point)) {
        warn({"shock_at_inflow",
              "the subsonic gas behind a shock meets the inflow, so the whole flow may be wrong",
              "Move that boundary outward", point.x, point.group});
      }
    }
  }

  /// The captured cells that are joined to one of them, which are then no longer marked.
  std::vector<int> take_cluster(int first) {
    std::vector<int> cluster = {first};
    captured_[first] = false;
    for (size_t k = 0; k < cluster.size(); ++k) {
      for (int v = 0; v < mesh_.faces(); ++v) {
        for (const int e : mesh::cells_around(mesh_, mesh_.cells[cluster[k]].vertex[v])) {
          if (captured_[e]) cluster.push_back(e);
          captured_[e] = false;
        }
      }
    }
    return cluster;
  }

  void report_wake() {
    Row sum = Row::Zero(mesh_.dimension);
    int count = 0;
    for (int e = 0; e < mesh_.size(); ++e) {
      if (!progress_.in_wake(e)) continue;
      sum += centre(e);
      ++count;
    }
    if (count == 0) return;
    verdict_.warnings.push_back(
        {"wake", fmt::format("a wake is held steady by damping, in {} elements", count),
         "Inviscid flow does not set its pressure, so trust only the forebody", sum / count});
  }

  void report_shear_layers() {
    std::pair<double, int> most = {0, -1};
    for (int e = 0; progress_.mixes && e < mesh_.size(); ++e) {
      if (!progress_.in_wake(e)) most = std::max(most, {mesh_.cells[e].damping, e});
    }
    if (most.first == 0) return;
    warn({"shear_layer", "shear layers that would roll up are held steady by damping",
          "Their thickness, and the subsonic gas beside them, are not accurate",
          centre(most.second)});
  }

  void report_vacuum() {
    if (unphysical_.empty()) return;
    warn({"vacuum",
          fmt::format("the pressure falls too steeply for {} of the elements", unphysical_.size()),
          "The fields there are flattened to stay positive", centre(unphysical_[0])});
  }

  void report_rounds() {
    int worst = 0;
    const bool any = strength_.maxCoeff(&worst) > thresholds::capture::noticeable;
    verdict_.captured = static_cast<int>((strength_ > thresholds::capture::noticeable).count());
    if (progress_.round.change > thresholds::rounds::doubtful_change) {
      warn({"unsettled",
            fmt::format("the loads on the walls changed by {:.1f}% from the mesh before",
                        100 * progress_.round.change),
            "Give adaptation.tolerance to refine further", centre(worst)});
    }
    // A viscous flow is not expected to have its waves tracked.
    if (!any || model_.transport) return;
    warn({"captured_wave", "the waves are captured and not tracked",
          "The flow in them is only of first order", centre(worst)});
  }

  void report_captured_cells() {
    for (int e = 0; e < mesh_.size(); ++e) {
      if (!captured_[e]) continue;
      const std::vector<int> cluster = take_cluster(e);
      const auto weaker = [&](int a, int b) { return strength_[a] < strength_[b]; };
      const int worst = *std::max_element(cluster.begin(), cluster.end(), weaker);
      const auto near_corner = [&](int cell) { return near_corner_[cell]; };
      const auto is_reported = [&](int cell) {
        return progress_.in_wake(cell) || (progress_.mixes && mesh_.cells[cell].damping > 0);
      };
      if (!std::all_of(cluster.begin(), cluster.end(), near_corner) &&
          std::none_of(cluster.begin(), cluster.end(), is_reported)) {
        verdict_.captured += static_cast<int>(cluster.size());
        verdict_.warnings.push_back(
            {"captured_wave",
             fmt::format("a wave is captured and not tracked, in {} of the elements",
                         cluster.size()),
             "The flow there is only of first order", centre(worst)});
      }
    }
  }

  const dg::Model& model_;
  const dg::Physics& physics_;
  dg::Gas gas_;
  const mesh::Mesh& mesh_;
  const Progress& progress_;
  Eigen::ArrayXd strength_;
  std::vector<int> unphysical_;
  mesh::Neighbours neighbours_;
  std::vector<bool> captured_;     ///< By cell: whether a wave lies within it.
  std::vector<bool> near_corner_;  ///< By cell. The flow may be singular there.
  std::vector<BoundaryPoint> boundary_;
  Verdict verdict_;
};

}  // namespace

std::optional<waves::Finding> find_air_out_of_range(const dg::Physics& physics,
                                                    const mesh::Mesh& mesh) {
  namespace air = dg::air;
  const std::optional<dg::Gas>& gas = physics.gas();
  if (!gas || !gas->air) return std::nullopt;
  for (const mesh::Cell& cell : mesh.cells) {
    const Row state = mesh::mean_field(mesh, cell);
    if (!physics.physical(state)) continue;
    const Row w = physics.to_primitive(state);
    const double temperature = gas->temperature(w), density = w[0] * gas->air->density;
    const bool cold = temperature < limit::coldest_part * air::coldest && cell.damping == 0;
    if (!cold && temperature < air::hottest && density > air::thinnest && density < air::densest)
      continue;
    return waves::Finding{
        "gas_range",
        fmt::format("the air reaches {:.4g} K and {:.3g} kg/m³, outside the range of its fits",
                    temperature, density),
        fmt::format("They hold from {:g} to {:g} K", air::coldest, air::hottest),
        cell.nodes.colwise().mean()};
  }
  return std::nullopt;
}

Verdict check(const dg::Model& model, const Progress& progress, const Assessment& assessment) {
  const mesh::Mesh& mesh = progress.mesh;
  if (!model.physics->gas() || mesh.dimension == 1) return {};
  if (mesh.degree == 0) {
    Eigen::Index worst = 0;
    assessment.local_error.maxCoeff(&worst);
    Verdict verdict;
    verdict.warnings.push_back({"degree", "at degree 0 the forces may be off by half or more",
                                "Raise discretization.degree",
                                mesh.cells[worst].nodes.colwise().mean()});
    return verdict;
  }
  return Checker(model, progress, assessment).run();
}

}  // namespace rankine::tracking
