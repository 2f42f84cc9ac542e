// Adds a term −div G to the residuals, or its exact derivatives to the blocks. The volume and each
// face are taken in turn, and each of them in short runs of points.
#pragma once

#include "element/diffusion_point.hpp"
#include "element/points.hpp"
#include "law/diffusion_interface.hpp"
#include "packed_dual.hpp"
#include "physics/formula.hpp"

namespace rankine::kernels {

template <class Term, bool Derivatives>
struct DiffusionKernel {
  using Point = DiffusionPoint<Term, double>;
  using Kind = DiffusionSite::Kind;
  static constexpr int D = Term::dimension, C = Term::components, V = Point::variables;
  static constexpr int run = Derivatives ? (D == 3 ? 2 : 4) : 16;
  /// The derivatives that one pass through a point takes.
  static constexpr int at_once = RANKINE_PACKS ? 8 : 1;

  /// A site's unknowns are the leader's u, the other side's trace and the leader's x, with the
  /// nodes innermost and padded.
  struct Scratch {
    KOKKOS_INLINE_FUNCTION Scratch(const Shape& shape, Allotment& space,
                                   bool solution_alone = false)
        : nodes(padded(shape.solution_nodes)),
          corners(padded(shape.geometry_nodes)),
          edge(padded(shape.face_solution_nodes)),
          all(C * nodes + C * edge + D * corners),
          width(solution_alone ? first_corner() : all),
          stride(Derivatives ? C * width : padded(C)),
          unknowns(space.take(all)),
          columns(space.take(all)),
          values(space.take(run * V)),
          slopes(space.take(Derivatives ? run * Point::terms * V : 0)),
          terms(space.take(run * (1 + D) * stride)),
          sums(space.take(padded(shape.test_modes) * stride)) {}

    KOKKOS_INLINE_FUNCTION int first_trace() const { return C * nodes; }
    KOKKOS_INLINE_FUNCTION int first_corner() const { return C * nodes + C * edge; }

    int nodes, corners, edge, all;
    int width, stride;  ///< The first so many unknowns have derivatives.
    double* unknowns;
    double* columns;  ///< (unknown): column_of()
    double* values;   ///< (point, variable)
    double* slopes;   ///< (point, term, place of the variable)
    double* terms;  ///< (point, ψ or a derivative of it, component, and with Derivatives unknown)
    double* sums;   ///< (mode, the same)
  };

  Term term;
  Elements elements;
  DiffusionTables tables;
  Vector z;
  Residuals residuals;
  Blocks blocks;

  KOKKOS_INLINE_FUNCTION void operator()(const WorkGroup& group) const {
    Allotment space{group.scratch()};
    const Scratch s(elements.shape, space, Derivatives && tables.solution_alone);
    // A term of fewer components than the law acts on each of them alike.
    for (int offset = 0; offset < elements.shape.components; offset += C) {
      add_site(group, s, {}, offset);
      for (int face = 0; face <= D; ++face) {
        const int condition = elements.condition(group.rank(), face);
        const Kind inner =
            elements.leads(group.rank(), face) != 0 ? Kind::leading : Kind::following;
        if (condition < 0) {
          add_site(group, s, {inner, face, Contact::free, tables.penalty}, offset);
        } else if (Term::physical) {
          add_site(group, s, {Kind::boundary, face, tables.contact(condition), tables.penalty},
                   offset);
        }
      }
    }
  }

  KOKKOS_INLINE_FUNCTION bool in_objective() const {
    return Term::physical && elements.shape.enriched() && !(Derivatives && tables.solution_alone);
  }
  KOKKOS_INLINE_FUNCTION int tested_modes() const {
    return in_objective() ? elements.shape.test_modes : elements.shape.solution_nodes;
  }

  /// The local column of one of a site's unknowns, or -1.
  KOKKOS_INLINE_FUNCTION int column_of(const Scratch& s, const DiffusionSite& site, int offset,
                                       int k) const {
    const Shape& shape = elements.shape;
    const bool follows = site.kind == Kind::following;
    if (k < s.first_trace()) {
      const int node = k % s.nodes;
      if (node >= shape.solution_nodes) return -1;
      return (follows ? tables.solution_column(site.face, node) : node * shape.components) +
             offset + k / s.nodes;
    }
    if (k >= s.first_corner()) {
      const int node = (k - s.first_corner()) % s.corners;
      if (node >= shape.geometry_nodes) return -1;
      return (follows ? tables.geometry_column(site.face, node)
                      : shape.geometry_column() + node * D) +
             (k - s.first_corner()) / s.corners;
    }
    const int node = (k - s.first_trace()) % s.edge;
    if (node >= shape.face_solution_nodes || !(follows || site.kind == Kind::leading)) return -1;
    return (follows ? elements.tables.face_solution_node(site.face, node) * shape.components
                    : shape.neighbour_column(site.face) + node * shape.components) +
           offset + (k - s.first_trace()) / s.edge;
  }

  KOKKOS_INLINE_FUNCTION void add_site(const WorkGroup& group, const Scratch& s,
                                       const DiffusionSite& site, int offset) const {
    const int e = group.rank(), modes = padded(tested_modes());
    const bool inside = site.kind == Kind::volume;
    const int first = inside ? 0 : tables.points + site.face * tables.face_points;
    const int end = first + (inside ? tables.points : tables.face_points);
    group.each(s.all, [&](int k) {
      const int column = column_of(s, site, offset, k);
      s.columns[k] = column;
      s.unknowns[k] = column < 0 ? 0 : z(elements.column(e, column));
    });
    group.wait();
    for (int station = first; station < end; station += run) {
      const int count = std::min(+run, end - station), on_face = inside ? 0 : station - first;
      group.each(count, [&](int q) {
        interpolate(s, station + q, inside ? 0 : on_face + q, s.values + q * V);
      });
      group.wait();
      find_terms(group, s, site, count);
      for (int q = 0; Derivatives && q < count; ++q)
        chain(group, s, q, station + q, inside ? 0 : on_face + q);
      group.wait();
      const int table_stride = tables.test.extent_int(2);
      for (int i = 0; i < modes; i += 4) {
        group.multiply<4>(
            count * (1 + D), s.stride,
            [test = &tables.test(station, 0, i), table_stride](int row, int k) {
              return test[k * table_stride + row];
            },
            s.terms, s.stride, s.sums + i * s.stride, s.stride, station > first);
      }
      group.wait();
    }
    scatter(group, s, offset);
  }

  /// out(t, k) = the row t of the table · the row k of the unknowns.
  template <int Tables, int Rows>
  KOKKOS_FORCEINLINE_FUNCTION static void contract(const double* table, const double* unknowns,
                                                   int count, double* out) {
    double sum[Tables * Rows][4] = {};
    for (int j = 0; j < count; j += 4) {
      RANKINE_UNROLL
      for (int k = 0; k < Tables * Rows; ++k) {
        for (int n = 0; n < 4; ++n)
          sum[k][n] += table[k / Rows * count + j + n] * unknowns[k % Rows * count + j + n];
      }
    }
    for (int k = 0; k < Tables * Rows; ++k)
      out[k] = (sum[k][0] + sum[k][2]) + (sum[k][1] + sum[k][3]);
  }

  KOKKOS_INLINE_FUNCTION void interpolate(const Scratch& s, int station, int on_face,
                                          double* v) const {
    contract<1 + D, C>(&tables.solution(station, 0, 0), s.unknowns, s.nodes, v);
    contract<1 + D, D>(&tables.geometry(station, 0, 0), s.unknowns + s.first_corner(), s.corners,
                       v + Point::position);
    contract<1, C>(&tables.trace(on_face, 0), s.unknowns + s.first_trace(), s.edge,
                   v + Point::other);
  }

  /// Passes take the variables in this order: those of the solution, and then those of the nodes.
  KOKKOS_INLINE_FUNCTION static constexpr int variable(int place) {
    return place < Point::position       ? place
           : place < Point::position + C ? place - Point::position + Point::other
                                         : place - C;
  }

  /// Their values, or with Derivatives their slopes. Waits for the group.
  KOKKOS_INLINE_FUNCTION void find_terms(const WorkGroup& group, const Scratch& s,
                                         const DiffusionSite& site, int count) const {
    const int condition =
        site.kind == Kind::boundary ? elements.condition(group.rank(), site.face) : -1;
    const int wanted = s.width < s.all ? Point::position + C : V;
    const int passes = Derivatives ? (wanted + at_once - 1) / at_once : 1;
    group.each(count * passes, [&](int k) {
      const int q = k / passes;
      if constexpr (Derivatives) {
        differentiate(site, condition, s.values + q * V, k % passes * at_once,
                      s.slopes + q * Point::terms * V);
      } else {
        double out[Point::terms];
        run_point(site, condition, s.values + q * V, out);
        for (int n = 0; n < (1 + D) * padded(C); ++n) {
          s.terms[q * (1 + D) * s.stride + n] =
              n % padded(C) < C ? out[n / padded(C) * C + n % padded(C)] : 0;
        }
      }
    });
    group.wait();
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION void run_point(const DiffusionSite& site, int condition, const T* v,
                                        T* out) const {
    T data[C];
    for (int a = 0; a < C; ++a) data[a] = 0.0;
    for (int a = 0; Term::physical && condition >= 0 && a < C; ++a) {
      double slope[D];
      data[a] = read_data(condition * C + a, v + Point::position, slope);
      for (int c = 0; Derivatives && c < D; ++c)
        data[a] += slope[c] * (v[Point::position + c] - value_of(v[Point::position + c]));
    }
    DiffusionPoint<Term, T>(term, v).find_terms(site, data, out);
  }

  template <class T>
  RANKINE_APART double read_data(int formula, const T* position, double* slope) const {
    Dual<D> x[D];
    for (int c = 0; c < D; ++c) x[c] = Dual<D>(D, c, value_of(position[c]));
    const Dual<D> value = evaluate_formula(elements.conditions.data, formula, x);
    for (int c = 0; c < D; ++c) slope[c] = value.fastAccessDx(c);
    return value.val();
  }

  /// In the variables from the `first` on.
  KOKKOS_INLINE_FUNCTION void differentiate(const DiffusionSite& site, int condition,
                                            const double* values, int first, double* slopes) const {
#if RANKINE_PACKS
    using T = PackedDual<at_once>;
#else
    using T = Dual<at_once>;
#endif
    T v[V], out[Point::terms];
    for (int n = 0; n < V; ++n) {
      const double value = values[variable(n)];
      v[variable(n)] = n >= first && n < first + at_once ? T(at_once, n - first, value) : T(value);
    }
    run_point(site, condition, v, out);
    for (int k = 0; k < Point::terms; ++k) {
      for (int n = 0; n < at_once && first + n < V; ++n)
        slopes[k * V + first + n] = out[k].fastAccessDx(n);
    }
  }

  /// From the slopes in a point's variables to those in the site's unknowns.
  KOKKOS_INLINE_FUNCTION void chain(const WorkGroup& group, const Scratch& s, int q, int station,
                                    int on_face) const {
    for (int k = 0; k < Point::terms; ++k) {
      const double* slope = s.slopes + (q * Point::terms + k) * V;
      double* to = s.terms + (q * Point::terms + k) * s.width;
      group.multiply<C>(
          1 + D, s.nodes, [=](int a, int t) { return slope[t * C + a]; },
          &tables.solution(station, 0, 0), s.nodes, to, s.nodes);
      group.multiply<C>(
          1, s.edge, [=](int a, int) { return slope[Point::position + a]; },
          &tables.trace(on_face, 0), s.edge, to + s.first_trace(), s.edge);
      if (s.width < s.all) continue;
      group.multiply<D>(
          1 + D, s.corners, [=](int c, int t) { return slope[Point::position + C + t * D + c]; },
          &tables.geometry(station, 0, 0), s.corners, to + s.first_corner(), s.corners);
    }
  }

  /// Waits for the group.
  KOKKOS_INLINE_FUNCTION void scatter(const WorkGroup& group, const Scratch& s, int offset) const {
    const Shape& shape = elements.shape;
    const int e = group.rank(), width = Derivatives ? s.width : 1;
    const int step = Derivatives ? shape.columns() : 1, mode_step = shape.components * step;
    for (int use = 0; use < (in_objective() ? 2 : 1); ++use) {
      double* rows = Derivatives ? &(use == 0 ? blocks.constraint : blocks.objective)(e, 0, 0)
                     : use == 0  ? &residuals.constraint(e * shape.constraint_rows())
                                 : &residuals.objective(e * shape.objective_rows());
      const double weight = use == 0 ? 1 : elements.residual_weight(e);
      const int modes = use == 0 ? shape.solution_nodes : shape.test_modes;
      group.each(width, [&](int k) {
        const int column = Derivatives ? static_cast<int>(s.columns[k]) : 0;
        double* to = rows + offset * step + column;
        for (int i = 0; column >= 0 && i < modes; ++i) {
          for (int a = 0; a < C; ++a)
            to[i * mode_step + a * step] += weight * s.sums[i * s.stride + a * width + k];
        }
      });
    }
    group.wait();
  }
};

template <class Term>
class DiffusionKernelsOf final : public DiffusionKernels {
 public:
  explicit DiffusionKernelsOf(const Term& term) : term_(term) {}

  void evaluate(const Elements& elements, const DiffusionTables& tables, const Vector& z,
                const Residuals& out) const override {
    launch<false>("rankine::element::diffusion", {term_, elements, tables, z, out, {}});
  }

  void linearize(const Elements& elements, const DiffusionTables& tables, const Vector& z,
                 const Blocks& out) const override {
    launch<true>("rankine::element::diffusion_jacobian", {term_, elements, tables, z, {}, out});
  }

  void boundary_flux(int face, Contact contact, double penalty, const double* variables,
                     const double* data, double* flux) const override {
    for (int a = 0; a < Term::components; ++a) flux[a] = 0;
    if constexpr (Term::physical) {
      const auto crossed =
          DiffusionPoint<Term, double>(term_, variables)
              .cross({DiffusionSite::Kind::boundary, face, contact, penalty}, data);
      std::copy_n(crossed.flux, Term::components, flux);
    }
  }

 private:
  template <bool Derivatives>
  static void launch(const char* label, const DiffusionKernel<Term, Derivatives>& kernel) {
    using Scratch = typename DiffusionKernel<Term, Derivatives>::Scratch;
    launch_groups<Work::points>(label, kernel.elements.size(),
                                scratch_size<Scratch>(kernel.elements.shape), kernel);
  }

  Term term_;
};

}  // namespace rankine::kernels
