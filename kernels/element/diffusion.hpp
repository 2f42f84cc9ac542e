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

  /// A site's unknowns are the leader's u and x and the other side's trace, with the nodes
  /// innermost and padded.
  struct Scratch {
    KOKKOS_INLINE_FUNCTION Scratch(const Shape& shape, Allotment& space)
        : nodes(padded(shape.solution_nodes)),
          corners(padded(shape.geometry_nodes)),
          edge(padded(shape.face_solution_nodes)),
          width(C * nodes + D * corners + C * edge),
          stride(Derivatives ? C * width : padded(C)),
          unknowns(space.take(width)),
          values(space.take(run * V)),
          slopes(space.take(Derivatives ? run * Point::terms * V : 0)),
          terms(space.take(run * (1 + D) * stride)),
          sums(space.take(padded(shape.test_modes) * stride)) {}

    KOKKOS_INLINE_FUNCTION int first_corner() const { return C * nodes; }
    KOKKOS_INLINE_FUNCTION int first_trace() const { return C * nodes + D * corners; }

    int nodes, corners, edge, width, stride;
    double* unknowns;
    double* values;  ///< (point, variable)
    double* slopes;  ///< (point, term, variable)
    double* terms;   ///< (point, ψ or a derivative of it, component, and with Derivatives unknown)
    double* sums;    ///< (mode, the same)
  };

  Term term;
  Elements elements;
  DiffusionTables tables;
  Vector z;
  Residuals residuals;
  Blocks blocks;

  KOKKOS_INLINE_FUNCTION void operator()(const Crew& crew) const {
    Allotment space{crew.scratch()};
    const Scratch s(elements.shape, space);
    // A term of fewer components than the law acts on each of them alike.
    for (int offset = 0; offset < elements.shape.components; offset += C) {
      add_site(crew, s, {}, offset);
      for (int face = 0; face <= D; ++face) {
        const int condition = elements.condition(crew.rank(), face);
        const Kind inner = elements.leads(crew.rank(), face) != 0 ? Kind::leading : Kind::following;
        if (condition < 0) {
          add_site(crew, s, {inner, face, Contact::free, tables.penalty}, offset);
        } else if (Term::physical) {
          add_site(crew, s, {Kind::boundary, face, tables.contact(condition), tables.penalty},
                   offset);
        }
      }
    }
  }

  /// The local column of one of a site's unknowns, or -1.
  KOKKOS_INLINE_FUNCTION int column_of(const Scratch& s, const DiffusionSite& site, int offset,
                                       int k) const {
    const Shape& shape = elements.shape;
    const bool follows = site.kind == Kind::following;
    if (k < s.first_corner()) {
      const int node = k % s.nodes;
      if (node >= shape.solution_nodes) return -1;
      return (follows ? tables.solution_column(site.face, node) : node * shape.components) +
             offset + k / s.nodes;
    }
    if (k < s.first_trace()) {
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

  KOKKOS_INLINE_FUNCTION void add_site(const Crew& crew, const Scratch& s,
                                       const DiffusionSite& site, int offset) const {
    const int e = crew.rank(), modes = padded(elements.shape.test_modes);
    const bool inside = site.kind == Kind::volume;
    const int first = inside ? 0 : tables.points + site.face * tables.face_points;
    const int end = first + (inside ? tables.points : tables.face_points);
    crew.each(s.width, [&](int k) {
      const int column = column_of(s, site, offset, k);
      s.unknowns[k] = column < 0 ? 0 : z(elements.column(e, column));
    });
    crew.wait();
    for (int station = first; station < end; station += run) {
      const int count = std::min(+run, end - station), on_face = inside ? 0 : station - first;
      crew.each(count * V, [&](int k) {
        s.values[k] = interpolate(s, station + k / V, inside ? 0 : on_face + k / V, k % V);
      });
      crew.wait();
      find_terms(crew, s, site, count);
      for (int q = 0; Derivatives && q < count; ++q)
        chain(crew, s, q, station + q, inside ? 0 : on_face + q);
      crew.wait();
      const int table_stride = tables.test.extent_int(2);
      for (int i = 0; i < modes; i += 4) {
        crew.multiply<4>(
            count * (1 + D), s.stride,
            [test = &tables.test(station, 0, i), table_stride](int row, int k) {
              return test[k * table_stride + row];
            },
            s.terms, s.stride, s.sums + i * s.stride, s.stride, station > first);
      }
      crew.wait();
    }
    scatter(crew, s, site, offset);
  }

  KOKKOS_INLINE_FUNCTION double interpolate(const Scratch& s, int station, int on_face,
                                            int v) const {
    const int in_x = v - Point::position, in_trace = v - Point::other;
    const double *table = in_x < 0       ? &tables.solution(station, v / C, 0)
                          : in_trace < 0 ? &tables.geometry(station, in_x / D, 0)
                                         : &tables.trace(on_face, 0),
                 *from = s.unknowns + (in_x < 0       ? v % C * s.nodes
                                       : in_trace < 0 ? s.first_corner() + in_x % D * s.corners
                                                      : s.first_trace() + in_trace * s.edge);
    const int count = in_x < 0 ? s.nodes : in_trace < 0 ? s.corners : s.edge;
    double sum = 0;
    for (int j = 0; j < count; ++j) sum += table[j] * from[j];
    return sum;
  }

  /// Their values, or with Derivatives their slopes. Waits for the crew.
  KOKKOS_INLINE_FUNCTION void find_terms(const Crew& crew, const Scratch& s,
                                         const DiffusionSite& site, int count) const {
    const int condition =
        site.kind == Kind::boundary ? elements.condition(crew.rank(), site.face) : -1;
    constexpr int passes = Derivatives ? (V + at_once - 1) / at_once : 1;
    crew.each(count * passes, [&](int k) {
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
    crew.wait();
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
    for (int n = 0; n < V; ++n)
      v[n] = n >= first && n < first + at_once ? T(at_once, n - first, values[n]) : T(values[n]);
    run_point(site, condition, v, out);
    for (int k = 0; k < Point::terms; ++k) {
      for (int n = 0; n < at_once && first + n < V; ++n)
        slopes[k * V + first + n] = out[k].fastAccessDx(n);
    }
  }

  /// From the slopes in a point's variables to those in the site's unknowns.
  KOKKOS_INLINE_FUNCTION void chain(const Crew& crew, const Scratch& s, int q, int station,
                                    int on_face) const {
    for (int k = 0; k < Point::terms; ++k) {
      const double* slope = s.slopes + (q * Point::terms + k) * V;
      double* to = s.terms + (q * Point::terms + k) * s.width;
      crew.multiply<C>(
          1 + D, s.nodes, [=](int a, int t) { return slope[t * C + a]; },
          &tables.solution(station, 0, 0), s.nodes, to, s.nodes);
      crew.multiply<D>(
          1 + D, s.corners, [=](int c, int t) { return slope[Point::position + t * D + c]; },
          &tables.geometry(station, 0, 0), s.corners, to + s.first_corner(), s.corners);
      crew.multiply<C>(
          1, s.edge, [=](int a, int) { return slope[Point::other + a]; }, &tables.trace(on_face, 0),
          s.edge, to + s.first_trace(), s.edge);
    }
  }

  /// Waits for the crew.
  KOKKOS_INLINE_FUNCTION void scatter(const Crew& crew, const Scratch& s, const DiffusionSite& site,
                                      int offset) const {
    const Shape& shape = elements.shape;
    const int e = crew.rank(), width = Derivatives ? s.width : 1;
    const bool in_objective = Term::physical && shape.enriched();
    const int modes = in_objective ? shape.test_modes : shape.solution_nodes;
    const double weight = elements.residual_weight(e);
    crew.each(C * width, [&](int k) {
      const int column = Derivatives ? column_of(s, site, offset, k % width) : 0;
      for (int i = 0; column >= 0 && i < modes; ++i) {
        const int row = i * shape.components + offset + k / width;
        const double sum = s.sums[i * s.stride + k];
        if (i < shape.solution_nodes) {
          (Derivatives ? blocks.constraint(e, row, column)
                       : residuals.constraint(e * shape.constraint_rows() + row)) += sum;
        }
        if (!in_objective) continue;
        (Derivatives ? blocks.objective(e, row, column)
                     : residuals.objective(e * shape.objective_rows() + row)) += weight * sum;
      }
    });
    crew.wait();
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
    launch_crews<Work::points>(label, kernel.elements.size(),
                               scratch_size<Scratch>(kernel.elements.shape), kernel);
  }

  Term term_;
};

}  // namespace rankine::kernels
