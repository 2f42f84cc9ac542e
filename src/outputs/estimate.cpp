#include "outputs/estimate.hpp"

#include <Eigen/Geometry>
#include <utility>

#include "mesh/geometry.hpp"
#include "mesh/shaping.hpp"
#include "outputs/probes.hpp"
#include "outputs/slopes.hpp"
#include "outputs/wake_bound.hpp"
#include "profile.hpp"
#include "tracking/repair.hpp"
#include "tracking/solver_fit.hpp"

namespace rankine::outputs {
namespace {

/// What the tolerance on r leaves of a sum, over the size of its terms.
constexpr double rounding = 1e-10;
/// What a kernels::ShockBand adds to the loads on a nose, at any degree.
constexpr double band_error = 0.02;
/// Of tetrahedra times the square of their unknowns. The factors of more would take gigabytes, and
/// longer than the solve.
constexpr double most_entries = 6e6;
/// What each of those takes with incomplete factors.
constexpr double entry_bytes = 68;
/// The error of a degree is at most this part of that of the degree below.
constexpr double least_fall = 0.5;
/// The adjoint of a flux at a point swings from cell to cell, and so most of its shares cancel.
constexpr double point_share = 0.1;
/// A viscous flow has no kinks but at corners, and so δ is most of its error. Its other shares
/// count for this part.
constexpr double smooth_share = 0.4;
/// A cell in a strong captured shock is damped at any degree, so δ shows little of its error. That
/// is larger by this times the strength of the capturing term.
constexpr double hidden_by_capturing = 10;
/// The far field's error falls at least as this power of its radius.
constexpr double far_field_decay = 0.8;

/// The error over what one degree more takes away. That is 1 in smooth flow, but at a sharp edge
/// the error falls only as a power of the degree.
/// In the waves that free tetrahedra capture, it falls only as one over the degree.
double extrapolation(const tracking::Progress& solved) {
  const int degree = solved.mesh.degree;
  return std::max(1.4 + 0.15 * degree, solved.has_free_tetrahedra() ? degree + 1.0 : 0);
}

bool has_room_to_enrich(const dg::Model& model, const tracking::Progress& solved,
                        linear::Method method) {
  const mesh::Mesh& mesh = solved.mesh;
  if (mesh.degree == 0) return true;
  const double rows =
      model.physics->components() * basis::lagrange(mesh.dimension, mesh.degree + 1).size();
  if (solved.has_free_tetrahedra()) {
    return linear::fits_in_memory(entry_bytes * mesh.size() * rows * rows,
                                  tracking::choose_ranks(mesh, method));
  }
  if (method.matrix_free || method.fill != linear::complete) return false;
  return mesh.dimension < 3 || mesh.size() * rows * rows <= most_entries;
}

/// The solution in the space that its errors are measured in, and Estimate::ratio for that.
std::pair<mesh::Mesh, double> to_other_degree(const dg::Model& model,
                                              const tracking::Progress& solved,
                                              linear::Method method) {
  const mesh::Mesh& mesh = solved.mesh;
  mesh::Mesh other = mesh;
  if (!has_room_to_enrich(model, solved, method)) {
    mesh::set_degree(other, mesh.degree - 1);
    tracking::restore_admissibility(*model.physics, other);
    return {other, least_fall};
  }
  mesh::set_degree(other, mesh.degree + 1);
  mesh::Mesh curved = other;
  mesh::set_order(curved, mesh.order + 1);
  const auto valid = [&](const mesh::Cell& cell) { return mesh::is_valid(curved, cell); };
  return {std::all_of(curved.cells.begin(), curved.cells.end(), valid) ? curved : other,
          extrapolation(solved)};
}

/// By cell: what its share counts for. In a fan that is centred on a sharp edge, each degree takes
/// away an ever smaller part of the error. So it does in the waves that free tetrahedra capture.
Eigen::VectorXd weigh_waves(const dg::Physics& physics, const tracking::Progress& solved) {
  const mesh::Mesh& mesh = solved.mesh;
  constexpr double same_place = 1e-7, least_turn = 0.01;
  Eigen::VectorXd weights = Eigen::VectorXd::Ones(mesh.size());
  if (solved.has_free_tetrahedra()) return extrapolation(solved) * weights;
  if (mesh.dimension != 2) return weights;
  std::vector<Row> edges;
  for (const mesh::Patch& before : *mesh.patches) {
    const mesh::Curve::Place end = before.curve.at(before.curve.length());
    for (const mesh::Patch& after : *mesh.patches) {
      const mesh::Curve::Place start = after.curve.at(0);
      const double turn = end.tangent[1] * start.tangent[0] - end.tangent[0] * start.tangent[1];
      if ((start.position - end.position).norm() < same_place && turn > least_turn)
        edges.emplace_back(end.position);
    }
  }
  for (int e = 0; e < mesh.size(); ++e) {
    const mesh::Cell& cell = mesh.cells[e];
    const auto touches = [&](const Row& edge) {
      return (cell.nodes.rowwise() - edge).rowwise().norm().minCoeff() < same_place;
    };
    if (std::any_of(edges.begin(), edges.end(), touches) &&
        physics.gas()->mach(physics.to_primitive(mesh::mean_field(mesh, cell))) > 1)
      weights[e] += mesh.degree;
  }
  return weights;
}

/// The flux through a face gives its two cells shares of opposite signs, which are no error of the
/// output. So each cell takes the mean of those about its vertices. The result is scaled so that a
/// share which stands alone keeps its norm. About a tetrahedron's vertices lies so much of a coarse
/// mesh that true errors would cancel too.
Eigen::VectorXd pool_at_vertices(const mesh::Mesh& mesh, const Eigen::VectorXd& shares) {
  if (mesh.dimension != 2) return shares;
  constexpr double lone_share = 1.25;
  Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(mesh.vertex_limit), counts = sums;
  for (int e = 0; e < mesh.size(); ++e) {
    for (int v = 0; v < mesh.faces(); ++v) {
      sums[mesh.cells[e].vertex[v]] += shares[e];
      ++counts[mesh.cells[e].vertex[v]];
    }
  }
  Eigen::VectorXd pooled = Eigen::VectorXd::Zero(mesh.size());
  for (int e = 0; e < mesh.size(); ++e) {
    for (int v = 0; v < mesh.faces(); ++v)
      pooled[e] += sums[mesh.cells[e].vertex[v]] / counts[mesh.cells[e].vertex[v]] / mesh.faces();
  }
  return lone_share * std::sqrt(counts.sum() / static_cast<double>((counts > 0).count())) * pooled;
}

/// By cell: what its pooled share counts for in a viscous flow.
Eigen::VectorXd discount_smooth_flow(const mesh::Mesh& mesh) {
  Eigen::VectorXd weights = Eigen::VectorXd::Constant(mesh.size(), smooth_share);
  for (int e = 0; e < mesh.size(); ++e) {
    for (int face = 0; face < mesh.faces(); ++face) {
      if (mesh.cells[e].patch[face] == mesh::interior) continue;
      for (const int vertex : mesh::side_vertices(mesh, {e, face})) {
        if (mesh::patches_at(mesh, vertex).size() < 2) continue;
        for (const int other : mesh::cells_around(mesh, vertex)) weights[other] = 1;
      }
    }
  }
  return weights;
}

/// Weighs the residual at the other degree by each output's adjoint.
class Scales {
 public:
  Scales(const Request& request, Response& response, const Vector& residuals, const Vector& step,
         double ratio, const Eigen::VectorXd& weights)
      : response_(response), residuals_(residuals), step_(step), ratio_(ratio), weights_(weights) {
    if (request.unbounded) wider_ = widen_far_field(request, response);
  }

  /// `readings` are at the other degree, and `own` at the solution's. Only the loads on a wall need
  /// shares for refinement, and GMRES takes long for each. `errors` must stay until finish().
  bool weigh(const std::vector<mesh::Side>& faces, bool wall, const dg::Readings& readings,
             const Matrix& own, const std::vector<int>& quantities, Errors& errors) {
    for (const int quantity : quantities) {
      const Vector gradient = response_.gradient(faces, readings, quantity);
      const Eigen::VectorXd direct = readings.values.col(quantity) - own.col(quantity);
      errors.correction[quantity] = ratio_ * (direct.sum() - response_.dot(gradient, step_));
      if (!response_.is_quick() && !(wall && quantity <= gauge::heat)) continue;
      // A wall's penalty goes with the degree. It changes the reading and the residual alike.
      for (int f = 0; f < direct.size(); ++f) errors.shares(faces[f].cell, quantity) -= direct[f];
      gradients_.push_back(gradient);
      outputs_.push_back({&errors, quantity, wall});
    }
    return gradients_.size() < most_waiting || finish();
  }

  /// Solves the adjoints that are waiting. Both return false if the linearization is singular.
  bool finish() {
    const auto adjoints = response_.solve_adjoints(std::exchange(gradients_, {}));
    if (!adjoints) return false;
    auto adjoint = adjoints->begin();
    for (const auto& [errors, quantity, wall] : std::exchange(outputs_, {})) {
      auto shares = errors->shares.col(quantity);
      shares = weights_.cwiseProduct(shares + response_.shares(*adjoint, residuals_));
      errors->pooled.col(quantity) = pool_at_vertices(response_.mesh(), shares);
      if (wider_.size() > 0 && wall)
        errors->distance[quantity] = -response_.dot(*adjoint, wider_) / far_field_decay;
      ++adjoint;
    }
    return true;
  }

 private:
  static constexpr size_t most_waiting = 24;

  struct Output {
    Errors* errors;
    int quantity;
    bool wall;
  };

  std::vector<Vector> gradients_;
  std::vector<Output> outputs_;
  Response& response_;
  Vector residuals_, step_, wider_;
  double ratio_;
  Eigen::VectorXd weights_;
};

/// For a wall whose moments have no adjoints. A cell's error acts where the wall is nearest to it.
void share_moments_as_forces(const mesh::Mesh& mesh, const dg::Datum& datum, const Part& part,
                             Errors& errors) {
  const auto in_space = [](const Row& x) {
    Eigen::Vector3d point = Eigen::Vector3d::Zero();
    point.head(x.size()) = x;
    return point;
  };
  Eigen::AlignedBox3d box;
  for (const mesh::Side side : part.faces)
    box.extend(in_space(mesh::face_nodes(mesh, mesh.cells[side.cell], side.face).colwise().mean()));
  for (int e = 0; e < mesh.size(); ++e) {
    const Eigen::Vector3d centre = in_space(mesh.cells[e].nodes.colwise().mean()),
                          arm = centre.cwiseMax(box.min()).cwiseMin(box.max()) -
                                in_space(datum.origin);
    errors.pooled.row(e).segment<3>(gauge::moment) =
        arm.cross(Eigen::Vector3d(errors.pooled.row(e).segment<3>(gauge::force)));
  }
}

void allow_for_capturing(const Eigen::ArrayXd& strength, Errors& errors) {
  const Eigen::ArrayXd sizes = errors.shares.middleCols<3>(gauge::force).rowwise().norm();
  if (sizes.sum() > 0)
    errors.correction *= 1 + hidden_by_capturing * (sizes * strength).sum() / sizes.sum();
}

/// Fills in the corrections and the shares. Returns false if the linearization is singular.
bool weigh_residual(const Request& request, const dg::Model& model,
                    const tracking::Settings& settings, const tracking::Progress& progress,
                    const std::vector<Part>& parts, const std::vector<Matrix>& own,
                    const std::vector<Probe>& probes, Estimate& estimate) {
  const auto [other, ratio] = to_other_degree(model, progress, settings.linear_method);
  Response response(model, other, settings, progress, request.neighbours || request.unbounded);
  const Vector residuals = response.own_residuals();
  const std::optional<Vector> step = response.solve(residuals);
  if (!step) return false;
  estimate.other = response.moved(*step, -1);
  estimate.ratio = ratio;
  if (request.neighbours)
    estimate.changes = predict_changes(request, parts, request.neighbours(progress), response);
  if (request.heeds_pressures && other.dimension == 3 && !model.transport) {
    estimate.pressures = doubt_pressures(*model.physics, request.probes, progress.mesh,
                                         estimate.other, ratio, response, residuals);
  }
  Scales scales(request, response, residuals, *step, ratio,
                std::min(ratio, 1.0) * weigh_waves(*model.physics, progress));
  for (size_t k = 0; k < parts.size(); ++k) {
    const Part& part = parts[k];
    if (!part.in_wake &&
        !scales.weigh(part.faces, part.wall,
                      dg::read_gauges(model, other, part.faces, request.datum, true), own[k],
                      list_quantities(request, other.dimension, part), estimate.parts[k]))
      return false;
  }
  for (const Probe& probe : probes) {
    if (!scales.weigh(probe.faces(), true, dg::read_wall_point(model, other, probe.spots, true),
                      dg::read_wall_point(model, progress.mesh, probe.spots).values,
                      Probe::quantities(other.dimension), estimate.probes.at(probe.number)))
      return false;
  }
  if (!scales.finish()) return false;
  for (size_t k = 0; k < parts.size() && !response.is_quick(); ++k) {
    if (!parts[k].is_judged()) continue;
    share_moments_as_forces(other, request.datum, parts[k], estimate.parts[k]);
    allow_for_capturing(response.capturing(), estimate.parts[k]);
  }
  return true;
}

}  // namespace

Errors::Errors(int cells)
    : correction(Row::Zero(gauge::quantities)),
      shares(Matrix::Zero(cells, gauge::quantities)),
      pooled(shares),
      unknown(correction),
      distance(correction),
      size(correction) {}

Errors& Errors::operator+=(const Errors& other) {
  correction += other.correction;
  shares += other.shares;
  pooled += other.pooled;
  unknown += other.unknown;
  distance += other.distance;
  size += other.size;
  return *this;
}

double Errors::least_bar(const Row& weights) const {
  return unknown.dot(weights.cwiseAbs()) + far_field_bar(weights);
}

// Shares of both signs may cancel in this degree's correction, and not in the next one's. So they
// also count as independent errors would.
double Errors::bar(const Row& weights) const {
  return std::abs(correction.dot(weights)) + (pooled * weights.transpose()).norm() +
         least_bar(weights);
}

double Estimate::bar(double own, double on_other) const {
  return ratio * std::abs(on_other - own) + (model_error + rounding) * std::abs(own);
}

Estimate estimate_errors(const Request& request, const dg::Model& model,
                         const tracking::Settings& settings, const tracking::Progress& progress,
                         const std::vector<Part>& parts) {
  const kernels::Region region("error bars");
  const mesh::Mesh& mesh = progress.mesh;
  Estimate estimate{std::vector(parts.size(), Errors(mesh.size())), mesh};
  if (model.transport && model.transport->band.viscosity > 0) estimate.model_error = band_error;
  std::vector<Matrix> own;
  own.reserve(parts.size());
  for (const Part& part : parts)
    own.push_back(dg::read_gauges(model, mesh, part.faces, request.datum).values);
  const std::vector<Probe> probes = read_probes(request, model, mesh);
  for (const Probe& probe : probes) estimate.probes.emplace(probe.number, mesh.size());
  if (!weigh_residual(request, model, settings, progress, parts, own, probes, estimate))
    estimate.model_error = 1;
  for (const Probe& probe : probes) {
    Errors& errors = estimate.probes.at(probe.number);
    errors.pooled *= point_share;
    errors.unknown = (estimate.model_error + rounding) * probe.fluxes.cwiseAbs();
  }
  const Eigen::VectorXd weights = model.transport && mesh.dimension == 2
                                      ? discount_smooth_flow(mesh)
                                      : Eigen::VectorXd::Ones(mesh.size());
  for (size_t k = 0; k < parts.size(); ++k) {
    Errors& errors = estimate.parts[k];
    errors.pooled = weights.asDiagonal() * errors.pooled;
    errors.size = own[k].cwiseAbs().colwise().sum();
    errors.unknown = bound_wake(request, model, mesh, parts, parts[k]);
    if (!parts[k].in_wake) errors.unknown += estimate.model_error * errors.size;
    // A force is a difference from the ambient pressure's.
    errors.unknown.segment(gauge::force, 3) +=
        rounding * request.datum.pressure * errors.size.segment(gauge::area, 3);
    errors.unknown += rounding * errors.size;
  }
  return estimate;
}

}  // namespace rankine::outputs
