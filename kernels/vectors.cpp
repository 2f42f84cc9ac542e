#include "vectors.hpp"

#include <cmath>

#include "lanes.hpp"

namespace rankine::kernels {
namespace {

/// Sums term(i) over fixed chunks, and then the chunks in order.
template <class Term>
double ordered_sum(const char* label, int size, const Term& term) {
  constexpr int chunks = on_host ? 8 : 1024;
  const Vector parts(Kokkos::view_alloc(Kokkos::WithoutInitializing, "rankine::sum"), chunks);
  const int length = (size + chunks - 1) / chunks;
  Kokkos::parallel_for(
      label, Range(0, chunks), KOKKOS_LAMBDA(int k) {
        double sum = 0;
        for (int i = k * length; i < (k + 1) * length && i < size; ++i) sum += term(i);
        parts(k) = sum;
      });
  double sum = 0;
  for (const double part : download(parts)) sum += part;
  return sum;
}

}  // namespace

void combine(double a, const Vector& x, double b, const Vector& y, const Vector& out) {
  Kokkos::parallel_for(
      "rankine::vector::combine", Range(0, out.extent_int(0)),
      KOKKOS_LAMBDA(int i) { out(i) = a * x(i) + b * y(i); });
}

std::vector<double> dot_rows(const Array<double**>& rows, const Vector& x) {
  const Vector dots(Kokkos::view_alloc(Kokkos::WithoutInitializing, "rankine::dots"),
                    rows.extent(0));
  Kokkos::parallel_for(
      "rankine::vector::dot_rows", lane_policy(rows.extent_int(0)),
      KOKKOS_LAMBDA(const Team& team) {
        const int i = team.league_rank();
        dots(i) = team_dot(team, &rows(i, 0), x.data(), x.extent_int(0));
      });
  return download(dots);
}

void combine_rows(const std::vector<double>& weights, const Array<double**>& rows, double keep,
                  const Vector& out) {
  constexpr int chunk = 512;
  const Vector w = upload("rankine::weights", weights);
  const int size = out.extent_int(0);
  Kokkos::parallel_for(
      "rankine::vector::combine_rows", lane_policy((size + chunk - 1) / chunk),
      KOKKOS_LAMBDA(const Team& team) {
        const int first = team.league_rank() * chunk,
                  n = size - first < chunk ? size - first : chunk;
        double* y = &out(first);
        Kokkos::parallel_for(Kokkos::ThreadVectorRange(team, n),
                             [&](int c) { y[c] = keep == 0 ? 0 : keep * y[c]; });
        for (int i = 0; i < w.extent_int(0); ++i) team_add(team, w(i), &rows(i, first), y, n);
      });
}

double dot_product(const Vector& x, const Vector& y) {
  return ordered_sum(
      "rankine::vector::dot", x.extent_int(0), KOKKOS_LAMBDA(int i) { return x(i) * y(i); });
}

double norm_1(const Vector& x) {
  return ordered_sum(
      "rankine::vector::norm_1", x.extent_int(0), KOKKOS_LAMBDA(int i) { return std::fabs(x(i)); });
}

double norm_2(const Vector& x) { return std::sqrt(dot_product(x, x)); }

}  // namespace rankine::kernels
