// A curve of polynomial pieces, parametrized by arc length, for the host and for the device. The
// mesh layer includes this and has no Kokkos.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#if defined(__CUDACC__) || defined(__HIPCC__)
#define RANKINE_ANYWHERE __host__ __device__ inline
#else
#define RANKINE_ANYWHERE inline
#endif

namespace rankine::kernels {

/// The root of an increasing function on (−1, 1), or the nearer end. `f` gives value and slope.
template <class Function>
RANKINE_ANYWHERE double find_root(const Function& f, double t) {
  double low = -1, high = 1;
  for (int iteration = 0; iteration < 60; ++iteration) {
    const std::pair<double, double> now = f(t);
    (now.first > 0 ? high : low) = t;
    const double next = t - now.first / now.second;
    if (std::abs(next - t) < 1e-14) return std::max(-1.0, std::min(next, 1.0));
    t = next > low && next < high ? next : (low + high) / 2;
  }
  return t;
}

/// Reads a table that holds, in turn: the three counts below; the place on (0, 1) and the weight
/// of each Gauss point; each piece's coefficients of the powers of t on (−1, 1), in three
/// coordinates; and the arc length at the ends of the pieces.
struct CurveTable {
  struct Place {
    double position[3] = {}, tangent[3] = {};

    RANKINE_ANYWHERE double speed() const {
      return std::sqrt(tangent[0] * tangent[0] + tangent[1] * tangent[1] + tangent[2] * tangent[2]);
    }
  };

  RANKINE_ANYWHERE explicit CurveTable(const double* table)
      : pieces(static_cast<int>(table[0])),
        terms(static_cast<int>(table[1])),
        points(static_cast<int>(table[2])),
        gauss(table + 3),
        powers(gauss + 2 * points),
        start(powers + 3 * terms * pieces) {}

  int pieces, terms, points;
  const double *gauss, *powers, *start;

  RANKINE_ANYWHERE Place on_piece(int piece, double t) const {
    Place place;
    for (int k = (piece + 1) * terms - 1; k >= piece * terms; --k) {
      for (int c = 0; c < 3; ++c) {
        place.tangent[c] = place.tangent[c] * t + place.position[c];
        place.position[c] = place.position[c] * t + powers[3 * k + c];
      }
    }
    return place;
  }

  RANKINE_ANYWHERE double arc_on_piece(int piece, double t) const {
    double speed = 0;
    for (int q = 0; q < points; ++q)
      speed += gauss[2 * q + 1] * on_piece(piece, gauss[2 * q] * (t + 1) - 1).speed();
    return speed * (t + 1);
  }

  /// With a unit tangent, along which the curve continues beyond its ends.
  RANKINE_ANYWHERE Place at(double arc) const {
    const double within = std::max(0.0, std::min(arc, start[pieces]));
    int piece = 0;
    for (int end = pieces; end - piece > 1;) {
      const int middle = (piece + end) / 2;
      (start[middle] <= within ? piece : end) = middle;
    }
    const double wanted = within - start[piece];
    const auto miss = [&](double t) {
      return std::pair<double, double>(arc_on_piece(piece, t) - wanted, on_piece(piece, t).speed());
    };
    Place place =
        on_piece(piece, find_root(miss, 2 * wanted / (start[piece + 1] - start[piece]) - 1));
    const double speed = place.speed();
    for (int c = 0; c < 3; ++c) {
      place.tangent[c] /= speed;
      place.position[c] += (arc - within) * place.tangent[c];
    }
    return place;
  }

  /// The arc length of the nearest point to one of three coordinates.
  RANKINE_ANYWHERE double project(const double* point) const {
    const auto square_to = [&](const double* other) {
      double sum = 0;
      for (int c = 0; c < 3; ++c) sum += (other[c] - point[c]) * (other[c] - point[c]);
      return sum;
    };
    double bound = HUGE_VAL, best = HUGE_VAL, arc = 0;
    for (int piece = 0; piece < pieces; ++piece)
      bound = std::min(bound, square_to(powers + 3 * terms * piece));
    bound = std::sqrt(bound);
    for (int piece = 0; piece < pieces; ++piece) {
      const double reach = start[piece + 1] - start[piece] + std::min(best, bound);
      if (square_to(powers + 3 * terms * piece) > reach * reach) continue;
      const auto lead = [&](double t) {
        const Place place = on_piece(piece, t);
        std::pair<double, double> sums(0, 0);
        for (int c = 0; c < 3; ++c) {
          sums.first += (place.position[c] - point[c]) * place.tangent[c];
          sums.second += place.tangent[c] * place.tangent[c];
        }
        return sums;
      };
      const double t = find_root(lead, 0);
      const double distance = std::sqrt(square_to(on_piece(piece, t).position));
      if (distance >= best) continue;
      best = distance;
      arc = start[piece] + arc_on_piece(piece, t);
    }
    return arc;
  }
};

}  // namespace rankine::kernels
