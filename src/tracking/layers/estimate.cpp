#include "tracking/layers/estimate.hpp"

#include <algorithm>

#include "basis/square.hpp"
#include "mesh/extrusion.hpp"

namespace rankine::tracking {
namespace {

/// In ζ: where the speed is within 0.2% of the outer flow's, and the step of the integration.
constexpr double edge = 10, stride = 0.01;
/// With a fineness of 1, a layer spans this times (1 + ζ / widening), and the density changes in it
/// by no more than the exponential of the last.
constexpr double first_span = 1.3, widening = 3.2, density_change = 0.55;

/// Over that of the outer flow.
double speed_at(double zeta) { return 1 - std::exp(-zeta * (0.27 + 0.035 * zeta)); }

/// The flow through the sides of one face, over its area.
struct Passage {
  std::vector<std::pair<int, double>> inflows;  ///< From another face, or from -1.
  double in = 0, out = 0;

  /// What multiplies the face's age. A flow that speeds up thins the layer.
  double drain() const { return std::max(in, out) + 5 * std::max(out - in, 0.0) + 1e-12; }
};

}  // namespace

LayerGrowth::LayerGrowth(const dg::Physics& physics, const mesh::Mesh& mesh,
                         const NoSlipWalls& walls) {
  const std::vector<NoSlipWalls::Face>& faces = walls.faces();
  const int count = static_cast<int>(faces.size()), d = mesh.dimension;
  const auto side_of = [&](int f, int k) { return mesh::ridge_of(faces[f].vertices, k); };
  std::map<std::vector<int>, std::vector<int>> beside;
  for (int k = 0; k < count * d; ++k) beside[side_of(k / d, k % d)].push_back(k / d);
  std::vector<Passage> passages(count);
  std::map<int, int> uses;
  for (int f = 0; f < count; ++f) {
    const mesh::Cell& cell = mesh.cells[faces[f].side.cell];
    Matrix velocity(d, d);
    for (int k = 0; k < d; ++k) {
      const int vertex = faces[f].vertices[k];
      const Row w = physics.to_primitive(
          cell.field.row(mesh.field_basis().vertex_node(mesh::local_vertex(cell, vertex))));
      velocity.row(k) = physics.gas()->velocity(w);
      outer.try_emplace(vertex, Row::Zero(w.size())).first->second += w;
      ++uses[vertex];
    }
    const Matrix edges = faces[f].corners.bottomRows(d - 1).rowwise() - faces[f].corners.row(0);
    Matrix slopes(d, d);  // Of the barycentric coordinates.
    slopes.bottomRows(d - 1) = inverse_of(edges * edges.transpose()) * edges;
    slopes.row(0) = -slopes.bottomRows(d - 1).colwise().sum();
    for (int k = 0; k < d; ++k) {
      const double rate = (velocity.colwise().sum() - velocity.row(k)).dot(slopes.row(k));
      (rate > 0 ? passages[f].in : passages[f].out) += std::abs(rate);
      const std::vector<int>& pair = beside[side_of(f, k)];
      if (rate > 0 && pair.size() == 2)
        passages[f].inflows.emplace_back(pair[0] + pair[1] - f, rate);
    }
  }
  std::vector<double> ages(count, 0);
  gain.resize(count);
  bool changed = true;
  for (int sweep = 0; sweep <= count && changed; ++sweep) {
    changed = false;
    for (int f = 0; f < count; ++f) {
      double brought = 0;
      for (const auto& [from, rate] : passages[f].inflows) brought += rate * ages[from];
      const double next = (0.45 + brought) / passages[f].drain();
      changed = changed || next > 1.001 * ages[f];
      ages[f] = next;
      gain[f] = (passages[f].in - brought / next) / passages[f].drain();
    }
  }
  for (int f = 0; f < count; ++f) {
    // The thinner of two faces counts for more.
    for (const int vertex : faces[f].vertices) age[vertex] += 1 / ages[f];
  }
  for (const auto& [vertex, number] : uses) {
    age[vertex] = number / age[vertex];
    outer[vertex] /= number;
  }
}

double LayerGrowth::thickness_on(const dg::Model& model, const NoSlipWalls::Face& face) const {
  const dg::Condition& wall = model.conditions[face.group];
  double thickness = 0;
  for (const int vertex : face.vertices) {
    const LayerProfile profile(*model.physics->gas(), *model.transport, outer.at(vertex),
                               wall.contact, dg::evaluate(wall.data, face.centre), age.at(vertex));
    thickness = std::max(thickness, profile.thickness());
  }
  return thickness;
}

LayerProfile::LayerProfile(const dg::Gas& gas, const kernels::Transport& transport, Row outer,
                           kernels::Contact contact, Row wall, double age)
    : layout_(gas.layout),
      outer_(std::move(outer)),
      wall_(std::move(wall)),
      outer_theta_(std::max(gas.pressure(outer_) / outer_[0], 1e-6)),
      recovery_theta_(outer_theta_ +
                      std::sqrt(transport.prandtl) * (1 - 1 / transport.gamma) *
                          (gas.velocity(outer_) - gas.velocity(wall_)).squaredNorm() / 2),
      wall_theta_(contact == kernels::Contact::isothermal ? gas.pressure(wall_) / wall_[0]
                                                          : recovery_theta_),
      momentum_thickness_(std::sqrt(age * transport.viscosity(temperature(0.4)) * outer_theta_ /
                                    (std::abs(outer_[0]) * temperature(0.4)))) {}

double LayerProfile::temperature(double speed) const {
  return wall_theta_ +
         speed * (recovery_theta_ - wall_theta_ - speed * (recovery_theta_ - outer_theta_));
}

template <class Visit>
void LayerProfile::walk(const Visit& visit) const {
  double zeta = 0, distance = 0;
  while (visit(zeta, distance) && zeta < 2 * edge) {
    const double step = stride * (0.1 + zeta);
    distance += step * momentum_thickness_ * temperature(speed_at(zeta + step / 2)) / outer_theta_;
    zeta += step;
  }
}

Row LayerProfile::state_at(double distance) const {
  double place = 0, reached = 0;
  walk([&](double zeta, double own) {
    place += (zeta - place) * (own > distance ? (distance - reached) / (own - reached) : 1);
    reached = own;
    return own < distance;
  });
  const double speed = speed_at(place);
  Row w = speed * outer_ + (1 - speed) * wall_;
  w[layout_.pressure()] = outer_[0] * outer_theta_;
  w[0] = outer_[0] * outer_theta_ / temperature(speed);
  return w;
}

double LayerProfile::thickness() const {
  double result = 0;
  walk([&](double zeta, double distance) { return result = distance, zeta < edge; });
  return result;
}

std::vector<double> LayerProfile::levels(double fineness) const {
  std::vector<double> result;
  double sum = 0, before = 0;
  walk([&](double zeta, double distance) {
    const double cooling = std::log(temperature(speed_at(zeta)) / temperature(speed_at(before)));
    sum += fineness * std::hypot((zeta - before) / (first_span * (1 + zeta / widening)),
                                 cooling / density_change);
    before = zeta;
    if (sum < static_cast<double>(result.size()) + 1) return true;
    result.push_back(distance);
    return zeta < edge;
  });
  return result;
}

}  // namespace rankine::tracking
