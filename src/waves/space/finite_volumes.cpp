#include "waves/space/finite_volumes.hpp"

#include <Eigen/LU>
#include <map>
#include <numeric>

#include "dg/boundary_flux.hpp"
#include "profile.hpp"
#include "waves/space/pacing.hpp"

namespace rankine::waves::space {
namespace {

using kernels::BoundaryKind;
using Block = Eigen::Matrix<double, 5, 5, Eigen::RowMajor>;
using ByAxis = Eigen::Matrix<double, 5, 3>;

/// Each goes with the flow and then against it.
constexpr int sweeps = 2;
/// The limiter makes whole steps of the first-order Jacobian overshoot.
constexpr double second_order_step = 0.7;

struct Flow {
  Flow(double gamma, const State& w)
      : velocity(w.segment<3>(1)),
        pressure(w[4]),
        sound(std::sqrt(gamma * w[4] / w[0])),
        kinetic(velocity.squaredNorm() / 2) {
    conserved << w[0], w[0] * velocity, w[4] / (gamma - 1) + w[0] * kinetic;
  }

  /// weight × the flux through n, plus shift × the conserved variables.
  State flux(const Point& n, double weight, double shift) const {
    const double along = velocity.dot(n);
    State sum = (weight * along + shift) * conserved;
    sum.segment<3>(1) += weight * pressure * n;
    sum[4] += weight * pressure * along;
    return sum;
  }

  /// The change in the fluxes along the axes, for one in the conserved variables.
  ByAxis response(double gamma, const State& du) const {
    const Point slip = (du.segment<3>(1) - du[0] * velocity) / conserved[0];
    const double dp = (gamma - 1) * (kinetic * du[0] - velocity.dot(du.segment<3>(1)) + du[4]);
    ByAxis change = du * velocity.transpose() + conserved * slip.transpose();
    for (int k = 0; k < 3; ++k) change(1 + k, k) += dp;
    change.row(4) += dp * velocity + pressure * slip;
    return change;
  }

  Point velocity;
  double pressure, sound, kinetic;
  State conserved;
};

/// flux = left F(left state) + (1 − left) F(right state) − jump (right state − left state).
struct Weights {
  Weights(const Flow& l, const Flow& r, const Point& n, double area) {
    const double from = l.velocity.dot(n), to = r.velocity.dot(n);
    const double slow = std::min({from - area * l.sound, to - area * r.sound, 0.0});
    const double fast = std::max({from + area * l.sound, to + area * r.sound, 0.0});
    left = fast / (fast - slow + 1e-300);
    jump = -slow * left;
    fastest = std::max(fast, -slow);
  }

  double left, jump, fastest;
};

class Scheme {
 public:
  Scheme(const dg::Model& model, const std::vector<int>& groups, const Tetrahedralization& mesh)
      : gamma_(model.physics->gas()->gamma),
        // With added dissipation, an outflow takes any wave that enters it from the free stream.
        physics_(model.physics->with_added_dissipation(1)),
        size_(mesh.vertex_count()),
        vertex_(size_),
        row_(size_),
        begin_{0} {
    Point flow = Point::Zero();
    for (const Vertex& vertex : mesh.vertices) flow += vertex.state.segment<3>(1);
    // A slight turn keeps rounding from ordering the vertices of a plane across the flow.
    flow += flow.norm() * Point(1e-3, 1.7e-3, 2.3e-3);
    std::iota(vertex_.begin(), vertex_.end(), 0);
    std::stable_sort(vertex_.begin(), vertex_.end(),
                     [&](int a, int b) { return flow.dot(mesh.at(a) - mesh.at(b)) < 0; });
    for (int i = 0; i < size_; ++i) row_[vertex_[i]] = i;
    for (int i = 0; i < size_; ++i) {
      states_.push_back(mesh.vertices[vertex_[i]].state);
      add_faces(mesh, vertex_[i]);
      add_openings(model, groups, mesh, vertex_[i]);
    }
    links_.resize(begin_.back());
  }

  Relaxed run(const Relaxation& relaxation) {
    std::vector<Pace> paces(size_, {relaxation.courant});
    Relaxed result;
    // The first steps are short, and change little however far the solution is.
    for (; result.steps < relaxation.most_steps &&
           (result.steps <= 3 || result.change > relaxation.tolerance);
         ++result.steps) {
      flows_.clear();
      for (const State& w : states_) flows_.emplace_back(gamma_, w);
      residual_.assign(size_, State::Zero());
      add_fluxes(relaxation.second_order);
      linearize(paces);
      const std::vector<State> step = solve();
      const double length = relaxation.second_order ? -second_order_step : -1;
      double squares = 0;
      for (int i = 0; i < size_; ++i)
        squares += std::pow(paces[i].advance<State>(gamma_, length * step[i], states_[i]), 2);
      result.change = std::sqrt(squares / size_);
    }
    return result;
  }

  void store(Tetrahedralization& mesh) const {
    for (int i = 0; i < size_; ++i) mesh.vertices[vertex_[i]].state = states_[i];
  }

 private:
  /// Between the volumes of two rows.
  struct Face {
    int a, b;
    Point offset, normal;
    double area;
    /// What the change from a to b adds to the mean gradient about each.
    Point slope_at_a, slope_at_b;
  };
  /// A block of the Jacobian: that of the other row's flux through `normal`, less `jump`.
  struct Link {
    int other;
    double jump;
    Point normal;
  };
  /// The part of one patch that bounds a row's volume.
  struct Opening {
    int row;
    Point normal;
    BoundaryKind kind;
    Row data;
  };

  static double volume_about(const Tetrahedralization& mesh, int v) {
    double sum = 0;
    for (const int t : mesh.vertices[v].cells) sum += mesh.volume(mesh.cells[t]) / 4;
    return sum;
  }

  void add_faces(const Tetrahedralization& mesh, int v) {
    const std::vector<int> beside = mesh.neighbours(v);
    begin_.push_back(begin_.back() + static_cast<int>(beside.size()));
    const double volume = volume_about(mesh, v);
    for (const int other : beside) {
      if (row_[other] < row_[v]) continue;
      Point to_other = Point::Zero(), to_own = Point::Zero();  // ∫ φ_own ∇φ_other, and the reverse.
      for (const int t : mesh.vertices[v].cells) {
        const Tetrahedron& cell = mesh.cells[t];
        for (int k = 0; k < 4 && holds(cell, other); ++k) {
          if (cell[k] == v) to_own -= mesh.normal(face_of(cell, k)) / 12;
          if (cell[k] == other) to_other -= mesh.normal(face_of(cell, k)) / 12;
        }
      }
      faces_.push_back({row_[v], row_[other], mesh.at(other) - mesh.at(v), to_other - to_own,
                        (to_other - to_own).norm(), to_other / volume,
                        -to_own / volume_about(mesh, other)});
    }
  }

  void add_openings(const dg::Model& model, const std::vector<int>& groups,
                    const Tetrahedralization& mesh, int v) {
    std::map<int, Point> normals;
    for (const int f : mesh.vertices[v].facets) {
      normals.try_emplace(mesh.facets[f].surface, Point::Zero()).first->second +=
          mesh.normal(mesh.facets[f].vertex) / 3;
    }
    for (const auto& [patch, normal] : normals) {
      const dg::Condition& condition = model.conditions[groups[patch]];
      // The upwind flux lets a wave that should not be there leave, and be seen.
      const bool imposed = condition.kind == BoundaryKind::inflow;
      Row data = Row::Zero(5);
      if (!condition.data.empty()) data = dg::evaluate(condition.data, mesh.at(v).transpose());
      openings_.push_back(
          {row_[v], normal, imposed ? BoundaryKind::farfield : condition.kind, data});
    }
  }

  void add_fluxes(bool second_order) {
    std::vector<ByAxis> gradient(size_, ByAxis::Zero());
    std::vector<double> evenness(size_, second_order ? 1 : 0);  // The least ratio of pressures.
    for (size_t k = 0; second_order && k < faces_.size(); ++k) {
      const Face& face = faces_[k];
      const State change = states_[face.b] - states_[face.a];
      gradient[face.a] += change * face.slope_at_a.transpose();
      gradient[face.b] += change * face.slope_at_b.transpose();
      if (change.segment<3>(1).dot(face.offset) > 0) continue;  // A fan needs the second order.
      const auto [low, high] = std::minmax(states_[face.a][4], states_[face.b][4]);
      for (const int i : {face.a, face.b}) evenness[i] = std::min(evenness[i], low / high);
    }
    for (const Face& face : faces_) {
      // Within a strong shock the order falls to one, which keeps the flow behind it calm.
      const double part =
          0.5 * std::clamp(2.5 * std::min(evenness[face.a], evenness[face.b]) - 0.75, 0.0, 1.0);
      const State change = states_[face.b] - states_[face.a];
      const auto at_face = [&](int i, double sign) {
        if (part == 0) return flows_[i];
        // Van Albada's mean of the differences ahead and behind, which is 0 at an extremum.
        const auto ahead = change.array();
        const Eigen::Array<double, 5, 1> behind = 2 * (gradient[i] * face.offset).array() - ahead;
        const State mean =
            (ahead * behind).max(0) * (ahead + behind) / (ahead.square() + behind.square() + 1e-30);
        return Flow(gamma_, states_[i] + sign * part * mean);
      };
      const Flow left = at_face(face.a, 1), right = at_face(face.b, -1);
      const Weights w(left, right, face.normal, face.area);
      const State flux =
          left.flux(face.normal, w.left, w.jump) + right.flux(face.normal, 1 - w.left, -w.jump);
      residual_[face.a] += flux;
      residual_[face.b] -= flux;
    }
  }

  /// Of the first-order flux with its weights held, the boundary and the step in pseudo-time. It
  /// also adds the boundary's fluxes to the residual.
  void linearize(const std::vector<Pace>& paces) {
    std::vector<Point> normal(size_, Point::Zero());
    std::vector<double> shift(size_, 0);
    std::vector<int> next = begin_;
    for (const Face& face : faces_) {
      const Weights w(flows_[face.a], flows_[face.b], face.normal, face.area);
      links_[next[face.a]++] = {face.b, w.jump, (1 - w.left) * face.normal};
      links_[next[face.b]++] = {face.a, w.jump, -w.left * face.normal};
      normal[face.a] += w.left * face.normal;
      normal[face.b] -= (1 - w.left) * face.normal;
      for (const int i : {face.a, face.b}) shift[i] += w.jump + w.fastest / (2 * paces[i].courant);
    }
    inverse_.resize(size_);
    for (int i = 0; i < size_; ++i) {
      for (int k = 0; k < 5; ++k) {
        inverse_[i].col(k) =
            flows_[i].response(gamma_, State::Unit(k)) * normal[i] + shift[i] * State::Unit(k);
      }
    }
    for (const Opening& opening : openings_) {
      State flux;
      Block jacobian;
      dg::linearize_boundary_flux(*physics_, opening.kind, flows_[opening.row].conserved.data(),
                                  opening.data.data(), opening.normal.data(), flux.data(),
                                  jacobian.data());
      residual_[opening.row] += flux;
      inverse_[opening.row] += jacobian;
    }
    for (Block& block : inverse_) block = block.inverse().eval();
  }

  /// Gauss and Seidel's sweeps, which are nearly exact wherever the flow is supersonic.
  std::vector<State> solve() const {
    std::vector<State> step(size_, State::Zero());
    std::vector<ByAxis> response(size_, ByAxis::Zero());
    const auto update = [&](int i) {
      State rest = residual_[i];
      for (int k = begin_[i]; k < begin_[i + 1]; ++k) {
        const Link& link = links_[k];
        rest -= response[link.other] * link.normal - link.jump * step[link.other];
      }
      step[i] = inverse_[i] * rest;
      response[i] = flows_[i].response(gamma_, step[i]);
    };
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      for (int i = 0; i < size_; ++i) update(i);
      for (int i = size_ - 1; i >= 0; --i) update(i);
    }
    return step;
  }

  double gamma_;
  std::shared_ptr<const dg::Physics> physics_;
  int size_;
  std::vector<int> vertex_, row_;  ///< Each the inverse of the other. All that follows is by row.
  std::vector<int> begin_;         ///< Of its links.
  std::vector<State> states_, residual_;
  std::vector<Flow> flows_;
  std::vector<Block> inverse_;  ///< Of the diagonal blocks.
  std::vector<Face> faces_;
  std::vector<Link> links_;
  std::vector<Opening> openings_;
};

}  // namespace

Relaxed relax(const dg::Model& model, const std::vector<int>& groups, const Relaxation& relaxation,
              Tetrahedralization& mesh) {
  const kernels::Region region("finite volumes");
  Scheme scheme(model, groups, mesh);
  const Relaxed result = scheme.run(relaxation);
  scheme.store(mesh);
  return result;
}

}  // namespace rankine::waves::space
