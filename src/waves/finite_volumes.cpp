#include "waves/finite_volumes.hpp"

#include <algorithm>
#include <numeric>

#include "dg/boundary_flux.hpp"
#include "waves/block_system.hpp"
#include "waves/hll_flux.hpp"

namespace rankine::waves {
namespace {

using Vector = BlockSystem::Vector;
using kernels::BoundaryKind;

/// No step changes a density or a pressure by more than this part of itself.
constexpr double largest_change = 0.4;
/// The limiter makes whole steps of the first-order Jacobian overshoot.
constexpr double second_order_step = 0.8;
constexpr double largest_courant = 2000;
/// Some dissipation is left on slip lines, or they would roll up.
constexpr double greatest_sharpness = 0.8;

/// The face between the volumes of two vertices.
struct Face {
  Point offset;  ///< From the first to the second.
  Point plain;   ///< The normal, without the area A.
  FaceNormal normal;
};

struct Gradient {
  void add(const Quad& change, const Point& normal) {
    x += normal[0] * change;
    y += normal[1] * change;
  }
  Quad along(const Point& offset) const { return offset[0] * x + offset[1] * y; }

  Quad x, y;
};

/// Half of a boundary edge.
struct Opening {
  int vertex;
  Point normal;
  BoundaryKind kind;
  Row data;
};

/// Van Albada's mean of two differences, which is 0 at an extremum.
Quad limited(const Quad& a, const Quad& b) {
  return (a * b).positive_part() * (a + b) / (a * a + b * b + 1e-30);
}

State as_state(const Quad& w) { return {w[0], w[1], w[2], w[3]}; }

class Scheme {
 public:
  Scheme(const dg::Model& model, const std::vector<int>& groups, const Triangulation& mesh)
      : gas_(*model.physics->gas()),
        hll_(gas_.gamma),
        // With added dissipation, an outflow takes any wave that enters it from the free stream.
        physics_(model.physics->with_added_dissipation(1)),
        size_(mesh.vertex_count()),
        row_(order_along_flow(mesh)),
        states_(size_),
        closure_(size_, Point::Zero()),
        volume_(size_, 0),
        setbacks_(size_, 0) {
    for (int v = 0; v < size_; ++v) {
      const State& w = mesh.vertices[v].state;
      states_[row_[v]] = {gas_.gamma, {w[0], w[1], w[2], w[3]}};
    }
    for (const Edge edge : mesh.edges()) add_edge(model, groups, mesh, edge);
    for (const Triangle& triangle : mesh.triangles) {
      for (const int v : triangle.vertex) volume_[row_[v]] += mesh.area(triangle) / 3;
    }
  }

  Relaxed run(const Relaxation& relaxation) {
    BlockSystem system(size_, pairs_);
    std::vector<double> courant(size_, relaxation.courant);
    Relaxed result{0, HUGE_VAL};
    for (; result.steps < relaxation.most_steps && result.change > relaxation.tolerance;
         ++result.steps) {
      system.clear_diagonal();
      Vector residual(size_);
      add_faces(relaxation.second_order, residual);
      add_jacobian(courant, system);
      add_openings(residual, system);
      add_axis(residual, system);
      const Vector step = system.solve(std::move(residual), 0.1, 12);
      result.change = update(step, relaxation.second_order ? -second_order_step : -1, courant);
      // Short steps change little, however far the solution is.
      if (result.steps < 3) result.change = std::max(result.change, 2 * relaxation.tolerance);
    }
    return result;
  }

  void store(Triangulation& mesh) const {
    for (int v = 0; v < size_; ++v) mesh.vertices[v].state = as_state(states_[row_[v]].w);
  }

 private:
  std::vector<int> order_along_flow(const Triangulation& mesh) const {
    Point flow = Point::Zero();
    for (const Vertex& vertex : mesh.vertices) flow += gas_.transport(vertex.state);
    if (gas_.unsteady) flow = {0, 1};
    // A slight turn keeps rounding from ordering the vertices of a line across the flow.
    flow += 1e-3 * turned(flow);
    std::vector<int> order(size_), row(size_);
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](int a, int b) { return flow.dot(mesh.at(a) - mesh.at(b)) < 0; });
    for (int k = 0; k < size_; ++k) row[order[k]] = k;
    return row;
  }

  void add_edge(const dg::Model& model, const std::vector<int>& groups, const Triangulation& mesh,
                Edge edge) {
    const auto depth = [&](const Point& x) {
      return model.area.empty() ? 1 : std::max(0.0, dg::evaluate(model.area, x.transpose()));
    };
    const Triangle& triangle = mesh.triangles[edge.triangle];
    const int a = triangle.from(edge.side), b = triangle.to(edge.side);
    const Point middle = (mesh.at(a) + mesh.at(b)) / 2, offset = mesh.at(b) - mesh.at(a);
    Point plain = Point::Zero(), normal = Point::Zero();
    for (const int t : {edge.triangle, triangle.neighbour[edge.side]}) {
      if (t == none) continue;
      const Triangle& side = mesh.triangles[t];
      const Point spoke = (mesh.at(side.vertex[3 - side.find(a) - side.find(b)]) - middle) / 3;
      const Point part = (t == edge.triangle ? -1 : 1) * turned(spoke);
      plain += part;
      normal += depth(middle + spoke / 2) * part;
    }
    const double sign = row_[a] < row_[b] ? 1 : -1;
    pairs_.push_back({std::min(row_[a], row_[b]), std::max(row_[a], row_[b])});
    faces_.push_back({sign * offset, sign * plain, FaceNormal(gas_.parts(sign * normal))});
    closure_[row_[a]] += normal;
    closure_[row_[b]] -= normal;
    if (triangle.neighbour[edge.side] != none) return;
    const dg::Condition& condition = model.conditions[groups[triangle.line[edge.side]]];
    for (const int v : {a, b}) {
      const Point x = (mesh.at(v) + middle) / 2, outward = -depth(x) * turned(offset) / 2;
      // The part of Green and Gauss's formula that lies on the boundary.
      rims_.push_back({row_[v], row_[v == a ? b : a], -turned(offset) / 12});
      if (outward.norm() < 1e-9 * normal.norm()) {
        on_axis_.push_back(row_[v]);
        continue;
      }
      closure_[row_[v]] += outward;
      // The upwind flux lets a wave that should not be there leave, and be seen.
      const BoundaryKind kind =
          condition.kind == BoundaryKind::inflow ? BoundaryKind::farfield : condition.kind;
      openings_.push_back({row_[v], outward, kind,
                           condition.data.empty() ? Row(Row::Zero(4))
                                                  : dg::evaluate(condition.data, x.transpose())});
    }
  }

  void add_faces(bool second_order, Vector& residual) const {
    std::vector<Gradient> gradient(size_);
    std::vector<double> evenness(size_, 1);  // The least ratio of pressures along an edge.
    for (size_t k = 0; second_order && k < faces_.size(); ++k) {
      const auto [a, b] = pairs_[k];
      const Quad &left = states_[a].w, &right = states_[b].w, change = right - left;
      // A fan needs the second order as much as a shock needs the first.
      const Point offset = gas_.parts(faces_[k].offset).space;
      const bool expands = change[1] * offset[0] + change[2] * offset[1] > 0;
      const double ratio = expands ? 1 : std::min(left[3], right[3]) / std::max(left[3], right[3]);
      for (const int v : {a, b}) {
        gradient[v].add(change, faces_[k].plain / 2);
        evenness[v] = std::min(evenness[v], ratio);
      }
    }
    for (const Rim& rim : rims_)
      gradient[rim.own].add(states_[rim.other].w - states_[rim.own].w, rim.normal);
    for (int v = 0; v < size_; ++v) {
      const double twice = 2 / volume_[v];
      gradient[v] = {twice * gradient[v].x, twice * gradient[v].y};
    }
    for (size_t k = 0; k < faces_.size(); ++k) {
      const auto [a, b] = pairs_[k];
      Quad left = states_[a].w, right = states_[b].w;
      double sharpness = 0;
      if (second_order) {
        const Quad change = right - left;
        const double even = std::min(evenness[a], evenness[b]);
        // Within a strong shock the order falls to one, which keeps the flow behind it calm.
        const double part = 0.5 * std::clamp(2.5 * even - 0.75, 0.0, 1.0);
        left += part * limited(gradient[a].along(faces_[k].offset) - change, change);
        right -= part * limited(gradient[b].along(faces_[k].offset) - change, change);
        sharpness = greatest_sharpness * std::max(0.0, 4 * even - 3);
      }
      const Quad flux = hll_.flux(left, right, faces_[k].normal, sharpness);
      residual[a] += flux;
      residual[b] -= flux;
    }
    // p ∇A, in the form that leaves a uniform pressure at rest.
    for (int v = 0; v < size_; ++v) residual[v] -= states_[v].w[3] * area_slope(v);
  }

  Quad area_slope(int v) const {
    const Point slope = gas_.parts(closure_[v]).space;
    return {0, slope[0], slope[1], 0};
  }

  /// Of the first-order flux with its weights held, and of the step in pseudo-time.
  void add_jacobian(const std::vector<double>& courant, BlockSystem& system) const {
    std::vector<double> rate(size_, 0);
    for (int k = 0; k < static_cast<int>(faces_.size()); ++k) {
      const auto [a, b] = pairs_[k];
      const FaceNormal& n = faces_[k].normal;
      const Hll::Weights w = Hll::weigh(states_[a], states_[b], n);
      const Block of_left = hll_.jacobian(states_[a], n, -w.left, -w.jump);
      const Block of_right = hll_.jacobian(states_[b], n, w.right, -w.jump);
      Block &first = system.diagonal(a), &second = system.diagonal(b);
      system.coupling(k, 0) = of_right;
      system.coupling(k, 1) = of_left;
      for (int j = 0; j < 4; ++j) {
        first[j] -= of_left[j];
        second[j] -= of_right[j];
      }
      rate[a] += w.fastest / 2;
      rate[b] += w.fastest / 2;
    }
    for (int v = 0; v < size_; ++v) {
      const Quad slope = hll_.pressure_slope(states_[v]), area = area_slope(v);
      const double inertia = rate[v] / courant[v];
      for (int j = 0; j < 4; ++j)
        system.diagonal(v)[j] += inertia * Quad::unit(j) - slope[j] * area;
    }
  }

  void add_openings(Vector& residual, BlockSystem& system) const {
    const int m = physics_->components();
    // Where each of the law's components is in a State.
    const std::array<int, 4> place = {0, 1, m == 4 ? 2 : 3, 3};
    for (const Opening& opening : openings_) {
      const Quad conserved = hll_.conserved(states_[opening.vertex]);
      std::array<double, 4> u{}, flux{};
      std::array<double, 16> jacobian{};
      for (int a = 0; a < m; ++a) u[a] = conserved[place[a]];
      dg::linearize_boundary_flux(*physics_, opening.kind, u.data(), opening.data.data(),
                                  opening.normal.data(), flux.data(), jacobian.data());
      Block& block = system.diagonal(opening.vertex);
      for (int a = 0; a < m; ++a) {
        residual[opening.vertex].add(place[a], flux[a]);
        for (int b = 0; b < m; ++b) block[place[b]].add(place[a], jacobian[a * m + b]);
      }
      if (m < 4) block[2].add(2, opening.normal.norm());
    }
  }

  /// The axis has no area, and so no flux that would stop the gas from running into it.
  void add_axis(Vector& residual, BlockSystem& system) const {
    for (const int v : on_axis_) {
      const double rate = states_[v].sound * closure_[v].norm();
      residual[v].add(2, rate * states_[v].w[0] * states_[v].w[2]);
      system.diagonal(v)[2].add(2, rate);
    }
  }

  /// The step is taken in the primitive variables, and cut short where it is too large. A vertex
  /// at which it is takes shorter steps for a while.
  double update(const Vector& step, double length, std::vector<double>& courant) {
    double squares = 0;
    for (int v = 0; v < size_; ++v) {
      State w = as_state(states_[v].w);
      const State du = length * as_state(step[v]);
      const Point dv = (du.segment<2>(1) - du[0] * w.segment<2>(1)) / w[0];
      const State dw(du[0], dv[0], dv[1], as_state(hll_.pressure_slope(states_[v])).dot(du));
      if (!dw.allFinite()) {
        courant[v] = std::max(courant[v] / 10, 0.1);
        continue;
      }
      // In fast gas the pressure is a sliver of the energy, and must not hold back the rest.
      const double momentum = w[0] * w.segment<2>(1).squaredNorm();
      const double speed = states_[v].sound + w.segment<2>(1).norm();
      const double change = std::max(
          {std::abs(dw[0]) / w[0], dv.norm() / speed, std::abs(dw[3]) / (w[3] + 0.03 * momentum)});
      // Gas that a shock overruns may gain more than it could lose.
      const double allowed = dw[0] > 0 && dw[3] > 0 ? 2.5 * largest_change : largest_change;
      const double least_pressure = std::max((1 - largest_change) * w[3], 2e-5 * momentum);
      w += std::min(1.0, allowed / (change + 1e-300)) * dw;
      states_[v] = {gas_.gamma, {std::max(w[0], 1e-6), w[1], w[2], std::max(w[3], least_pressure)}};
      courant[v] = change > allowed
                       ? std::max(courant[v] / 2, 1.0)
                       : std::min((setbacks_[v] > 2 ? 1.1 : 1.6) * courant[v], largest_courant);
      setbacks_[v] += change > allowed ? 1 : 0;
      squares += std::pow(std::min(change, 1.0), 2);
    }
    return std::sqrt(squares / size_);
  }

  struct Rim {
    int own, other;
    Point normal;
  };

  Gas gas_;
  Hll hll_;
  std::shared_ptr<const dg::Physics> physics_;
  int size_;
  std::vector<int> row_;  ///< By vertex. All that follows is by row.
  std::vector<Flow> states_;
  std::vector<Point> closure_;  ///< The sum of the normals, which is ∫ ∇A.
  std::vector<double> volume_;
  std::vector<int> setbacks_;  ///< Steps that were cut short.
  std::vector<std::array<int, 2>> pairs_;
  std::vector<Face> faces_;
  std::vector<Rim> rims_;
  std::vector<Opening> openings_;
  std::vector<int> on_axis_;
};

}  // namespace

Relaxed relax(const dg::Model& model, const std::vector<int>& groups, const Relaxation& relaxation,
              Triangulation& mesh) {
  Scheme scheme(model, groups, mesh);
  const Relaxed result = scheme.run(relaxation);
  scheme.store(mesh);
  return result;
}

}  // namespace rankine::waves
