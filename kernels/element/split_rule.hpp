// Quadrature on a reference segment or triangle that does not cross the zeros of given level
// functions. A triangle is integrated line by line, along the edge that runs most across them.
#pragma once

#include <Kokkos_Core.hpp>
#include <cmath>

namespace rankine::kernels {

/// `level(k, ξ)` gives level function k at a reference point.
template <int D, class Level>
struct SplitRule {
  static_assert(D <= 2, "tetrahedra cannot be split");
  const Level& level;
  int levels;
  const double* gauss;  ///< (point; position on (0, 1), weight)
  int points;

  /// Calls inside(ξ, weight) at each point. Where a line meets the zero of level k, it calls
  /// on_jump(ξ, the line's direction, k, weight). The weight there is that of a unit step along the
  /// direction, so that the caller can differentiate the integral as the zero moves.
  template <class Inside, class OnJump>
  KOKKOS_INLINE_FUNCTION void apply(const Inside& inside, const OnJump& on_jump) const {
    if constexpr (D == 1) {
      const double from = 0, direction = 1;
      along_line(&from, &direction, 1, 1, inside, on_jump);
    } else {
      const double vertices[3][2] = {{0, 0}, {1, 0}, {0, 1}};
      const int first = steepest_edge(vertices);
      const double *a = vertices[first], *b = vertices[(first + 1) % 3],
                   *apex = vertices[(first + 2) % 3];
      const double direction[2] = {b[0] - a[0], b[1] - a[1]};
      const double rise[2] = {apex[0] - a[0], apex[1] - a[1]};
      const double other_rise[2] = {apex[0] - b[0], apex[1] - b[1]};
      Breaks breaks;
      find_breaks(a, rise, 1, breaks);
      find_breaks(b, other_rise, 1, breaks);
      between(breaks, 1, [&](double s, double weight) {
        const double from[2] = {a[0] + s * rise[0], a[1] + s * rise[1]};
        along_line(from, direction, 1 - s, weight, inside, on_jump);
      });
    }
  }

  /// Zeros along a line, in rising order. Any beyond the capacity go unsplit.
  struct Breaks {
    static constexpr int capacity = 16;
    double at[capacity] = {};
    int level[capacity] = {};
    int size = 0;

    KOKKOS_INLINE_FUNCTION void add(double position, int k) {
      if (size == capacity) return;
      int place = size++;
      for (; place > 0 && at[place - 1] > position; --place) {
        at[place] = at[place - 1];
        level[place] = level[place - 1];
      }
      at[place] = position;
      level[place] = k;
    }
  };

  KOKKOS_INLINE_FUNCTION void find_breaks(const double* from, const double* direction,
                                          double length, Breaks& breaks) const {
    constexpr int scans = 6;
    for (int k = 0; k < levels; ++k) {
      const auto negative = [&](double t) {
        double point[D];
        for (int r = 0; r < D; ++r) point[r] = from[r] + t * direction[r];
        return level(k, point) < 0;
      };
      bool side = negative(0);
      for (int scan = 1; scan <= scans; ++scan) {
        double low = length * (scan - 1) / scans, high = length * scan / scans;
        if (negative(high) == side) continue;
        while (high - low > 3e-16) {
          const double middle = (low + high) / 2;
          (negative(middle) == side ? low : high) = middle;
        }
        breaks.add((low + high) / 2, k);
        side = !side;
      }
    }
  }

  /// The Gauss rule on each piece of (0, length).
  template <class Visit>
  KOKKOS_INLINE_FUNCTION void between(const Breaks& breaks, double length,
                                      const Visit& visit) const {
    for (int piece = 0; piece <= breaks.size; ++piece) {
      const double low = piece == 0 ? 0 : breaks.at[piece - 1];
      const double width = (piece == breaks.size ? length : breaks.at[piece]) - low;
      for (int q = 0; width > 0 && q < points; ++q) {
        visit(low + width * gauss[2 * q], width * gauss[2 * q + 1]);
      }
    }
  }

  template <class Inside, class OnJump>
  KOKKOS_INLINE_FUNCTION void along_line(const double* from, const double* direction, double length,
                                         double weight, const Inside& inside,
                                         const OnJump& on_jump) const {
    Breaks breaks;
    find_breaks(from, direction, length, breaks);
    double point[D];
    const auto move_to = [&](double t) {
      for (int r = 0; r < D; ++r) point[r] = from[r] + t * direction[r];
    };
    between(breaks, length, [&](double t, double width) {
      move_to(t);
      inside(point, weight * width);
    });
    for (int k = 0; k < breaks.size; ++k) {
      // Two levels may share a zero, as x < 0 and x > 0 do. The data still jump only once.
      if (k > 0 && breaks.at[k] - breaks.at[k - 1] < 1e-12) continue;
      move_to(breaks.at[k]);
      on_jump(point, direction, breaks.level[k], weight);
    }
  }

  /// The first vertex of the edge that is furthest from parallel to any zero near the triangle.
  KOKKOS_INLINE_FUNCTION int steepest_edge(const double (*vertices)[2]) const {
    double steepness[3] = {1, 1, 1};
    for (int k = 0; k < levels; ++k) {
      double value[3], change[3];
      for (int v = 0; v < 3; ++v) value[v] = level(k, vertices[v]);
      for (int v = 0; v < 3; ++v) change[v] = std::fabs(value[(v + 1) % 3] - value[v]);
      const double largest = std::fmax(change[0], std::fmax(change[1], change[2]));
      if (!(std::fabs(value[0]) < 2 * largest)) continue;
      for (int v = 0; v < 3; ++v) steepness[v] = std::fmin(steepness[v], change[v] / largest);
    }
    const int better = steepness[1] > steepness[0] ? 1 : 0;
    return steepness[2] > steepness[better] ? 2 : better;
  }
};

}  // namespace rankine::kernels
