#include "waves/finite_volumes/scheme.hpp"

#include "dg/boundary_flux.hpp"
#include "waves/finite_volumes/block_system.hpp"

namespace rankine::waves::finite_volumes {
namespace {

/// No step changes a density or a pressure by more than this part of itself.
constexpr double largest_change = 0.4;
/// The limiter makes whole steps of the first-order Jacobian overshoot.
constexpr double second_order_step = 0.8;
constexpr double largest_courant = 2000;
/// Some dissipation is left on slip lines, or they would roll up.
constexpr double greatest_sharpness = 0.8;

/// Van Albada's mean of two differences, which is 0 at an extremum.
template <int N>
Lanes<N> limited(const Lanes<N>& a, const Lanes<N>& b) {
  return ((a * b).positive_part() * (a + b)).over(a * a + b * b);
}

template <int D>
class Scheme {
  static constexpr int components = D + 2;
  using State = Lanes<components>;
  using Vector = std::vector<State>;

  struct Gradient {
    void add(const State& change, const Point<D>& weight) {
      for (int k = 0; k < D; ++k) by_axis[k] += weight[k] * change;
    }
    State along(const Point<D>& offset) const {
      State sum = offset[0] * by_axis[0];
      for (int k = 1; k < D; ++k) sum += offset[k] * by_axis[k];
      return sum;
    }

    std::array<State, D> by_axis;
  };

 public:
  Scheme(const dg::Model& model, const Grid<D>& mesh, const Vector& states)
      : gas_(*model.physics->gas()),
        hll_(gas_.gamma),
        // With added dissipation, an outflow takes any wave that enters it from the free stream.
        physics_(model.physics->with_added_dissipation(1)),
        size_(static_cast<int>(states.size())),
        dual_(model, mesh),
        system_(size_, dual_.pairs),
        setbacks_(size_, 0) {
    for (const State& w : states) flows_.emplace_back(gas_.gamma, w);
  }

  double run(const Relaxation& relaxation, Vector& states) {
    courant_.assign(size_, relaxation.courant);
    double change = HUGE_VAL;
    for (int count = 0; count < relaxation.most_steps && change > relaxation.tolerance; ++count) {
      system_.clear_diagonal();
      Vector residual(size_);
      add_faces(relaxation.second_order, residual);
      add_jacobian();
      add_openings(residual);
      add_axis(residual);
      const Vector step = system_.solve(std::move(residual), 0.1, 12);
      change = update(step, relaxation.second_order ? -second_order_step : -1);
      // Short steps change little, however far the solution is.
      if (count < 3) change = std::max(change, 2 * relaxation.tolerance);
    }
    for (int v = 0; v < size_; ++v) states[v] = flows_[v].w;
    return change;
  }

 private:
  void add_faces(bool second_order, Vector& residual) const {
    std::vector<Gradient> gradient(size_);
    std::vector<double> evenness(size_, 1);  // The least ratio of pressures along an edge.
    for (size_t k = 0; second_order && k < dual_.faces.size(); ++k) {
      const auto& face = dual_.faces[k];
      const auto [a, b] = dual_.pairs[k];
      const State &left = flows_[a].w, &right = flows_[b].w, change = right - left;
      // A fan needs the second order as much as a shock needs the first.
      const bool expands = middle_of(change).dot(face.offset) > 0;
      const double ratio =
          expands ? 1 : std::min(left.last(), right.last()) / std::max(left.last(), right.last());
      gradient[a].add(change, face.slope[0]);
      gradient[b].add(change, face.slope[1]);
      for (const int v : {a, b}) evenness[v] = std::min(evenness[v], ratio);
    }
    for (size_t k = 0; k < dual_.faces.size(); ++k) {
      const auto& face = dual_.faces[k];
      const auto [a, b] = dual_.pairs[k];
      State left = flows_[a].w, right = flows_[b].w;
      double sharpness = 0;
      if (second_order) {
        const State change = right - left;
        const double even = std::min(evenness[a], evenness[b]);
        // Within a strong shock the order falls to one, which keeps the flow behind it calm.
        const double part = 0.5 * std::clamp(2.5 * even - 0.75, 0.0, 1.0);
        left += part * limited(2 * gradient[a].along(face.offset) - change, change);
        right -= part * limited(2 * gradient[b].along(face.offset) - change, change);
        sharpness = greatest_sharpness * std::max(0.0, 4 * even - 3);
      }
      const State flux = hll_.flux(left, right, face.normal, sharpness);
      residual[a] += flux;
      residual[b] -= flux;
    }
    // p ∇A, in the form that leaves a uniform pressure at rest.
    for (int v = 0; v < size_; ++v) residual[v] -= flows_[v].w.last() * area_slope(v);
  }

  State area_slope(int v) const { return {0, dual_.area_slope[v], 0}; }

  /// Of the first-order flux with its weights held, and of the step in pseudo-time.
  void add_jacobian() {
    std::vector<double> rate(size_, 0);
    for (int k = 0; k < static_cast<int>(dual_.faces.size()); ++k) {
      const auto [a, b] = dual_.pairs[k];
      const FaceNormal<D>& n = dual_.faces[k].normal;
      const auto w = Hll<D>::weigh(flows_[a], flows_[b], n);
      const Block<components> of_left = hll_.jacobian(flows_[a], n, -w.left, -w.jump);
      const Block<components> of_right = hll_.jacobian(flows_[b], n, w.right, -w.jump);
      Block<components>&first = system_.diagonal(a), &second = system_.diagonal(b);
      system_.coupling(k, 0) = of_right;
      system_.coupling(k, 1) = of_left;
      for (int j = 0; j < components; ++j) {
        first[j] -= of_left[j];
        second[j] -= of_right[j];
      }
      rate[a] += w.fastest / 2;
      rate[b] += w.fastest / 2;
    }
    for (int v = 0; v < size_; ++v) {
      const State slope = hll_.pressure_slope(flows_[v]), area = area_slope(v);
      const double inertia = rate[v] / courant_[v];
      for (int j = 0; j < components; ++j)
        system_.diagonal(v)[j] += inertia * State::unit(j) - slope[j] * area;
    }
  }

  void add_openings(Vector& residual) {
    const int m = physics_->components();
    // In space-time the law has no velocity along the last axis.
    const auto place = [&](int a) { return a == m - 1 ? components - 1 : a; };
    for (const auto& opening : dual_.openings) {
      const State conserved = hll_.conserved(flows_[opening.vertex]);
      std::array<double, components> u{}, flux{};
      std::array<double, size_t{components} * components> jacobian{};
      for (int a = 0; a < m; ++a) u[a] = conserved[place(a)];
      const auto impose = [&](kernels::BoundaryKind kind) {
        dg::linearize_boundary_flux(*physics_, kind, u.data(), opening.data.data(),
                                    opening.normal.data(), flux.data(), jacobian.data());
      };
      impose(opening.kind);
      // Nothing bounds the total pressure of gas that an outlet would let in, so it closes instead.
      if (opening.kind == kernels::BoundaryKind::pressure_outlet && flux[0] < 0)
        impose(kernels::BoundaryKind::slip_wall);
      Block<components>& block = system_.diagonal(opening.vertex);
      for (int a = 0; a < m; ++a) {
        residual[opening.vertex].add(place(a), flux[a]);
        for (int b = 0; b < m; ++b) block[place(b)].add(place(a), jacobian[a * m + b]);
      }
      if (gas_.unsteady) block[D].add(D, opening.normal.norm());
    }
  }

  /// The axis has no area, and so no flux that would stop the gas from running into it.
  void add_axis(Vector& residual) {
    for (const int v : dual_.on_axis) {
      const double rate = flows_[v].sound * dual_.area_slope[v].norm();
      residual[v].add(D, rate * flows_[v].w[0] * flows_[v].w[D]);
      system_.diagonal(v)[D].add(D, rate);
    }
  }

  /// The step is taken in the primitive variables, and cut short where it is too large. A vertex
  /// at which it is takes shorter steps for a while.
  double update(const Vector& step, double length) {
    double squares = 0;
    for (int v = 0; v < size_; ++v) {
      const Flow<D>& flow = flows_[v];
      const double density = flow.w[0], pressure = flow.w.last();
      const State du = length * step[v];
      const Point<D> dv = (middle_of(du) - du[0] * flow.velocity()) / density;
      const double dp = (hll_.pressure_slope(flow) * du).sum();
      if (!std::isfinite(dp)) {
        courant_[v] = std::max(courant_[v] / 10, 0.1);
        continue;
      }
      // In fast gas the pressure is a sliver of the energy, and must not hold back the rest.
      const double momentum = 2 * density * flow.kinetic;
      const double speed = flow.sound + std::sqrt(2 * flow.kinetic);
      const double change = std::max({std::abs(du[0]) / density, dv.norm() / speed,
                                      std::abs(dp) / (pressure + 0.03 * momentum)});
      // Gas that a shock overruns may gain more than it could lose.
      const double allowed = du[0] > 0 && dp > 0 ? 2.5 * largest_change : largest_change;
      const double least_pressure = std::max((1 - largest_change) * pressure, 2e-5 * momentum);
      const State w = flow.w + std::min(1.0, allowed / (change + 1e-300)) * State(du[0], dv, dp);
      flows_[v] = {gas_.gamma,
                   {std::max(w[0], 1e-6), middle_of(w), std::max(w.last(), least_pressure)}};
      courant_[v] = change > allowed
                        ? std::max(courant_[v] / 2, 1.0)
                        : std::min((setbacks_[v] > 2 ? 1.1 : 1.6) * courant_[v], largest_courant);
      setbacks_[v] += change > allowed ? 1 : 0;
      squares += std::pow(std::min(change, 1.0), 2);
    }
    return std::sqrt(squares / size_);
  }

  dg::Gas gas_;
  Hll<D> hll_;
  std::shared_ptr<const dg::Physics> physics_;
  int size_;
  DualMesh<D> dual_;
  BlockSystem<components> system_;
  std::vector<Flow<D>> flows_;
  std::vector<double> courant_;
  std::vector<int> setbacks_;  ///< Steps that were cut short.
};

}  // namespace

template <int D>
double run_scheme(const dg::Model& model, const Grid<D>& mesh, const Relaxation& relaxation,
                  std::vector<Lanes<D + 2>>& states) {
  return Scheme<D>(model, mesh, states).run(relaxation, states);
}

template double run_scheme(const dg::Model&, const Grid<2>&, const Relaxation&,
                           std::vector<Lanes<4>>&);
template double run_scheme(const dg::Model&, const Grid<3>&, const Relaxation&,
                           std::vector<Lanes<5>>&);

}  // namespace rankine::waves::finite_volumes
