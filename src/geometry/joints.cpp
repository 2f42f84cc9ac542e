#include "geometry/joints.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "geometry/crossings.hpp"
#include "geometry/fabric.hpp"
#include "geometry/subtraction.hpp"

namespace rankine::geometry {
namespace {

/// Of a hairline: a face that is narrower is no feature.
constexpr double narrowest = 0.25;
// These two are parts of the body's size.
constexpr double most_sag = 1.5e-3;
/// Within this distance a shell is near another.
constexpr double reach = 0.01;

int sheet_of(const Skin& skin, const Triangle& triangle) {
  return skin.facets().triangles[triangle.label].label;
}

/// By sheet: how far its facets lie from it.
std::vector<double> measure_sags(const Skin& skin, double size) {
  std::vector<double> sags(skin.sheets().size());
  for (int t = 0; t < skin.facets().size(); ++t) {
    const int sheet = skin.facets().triangles[t].label;
    if (!skin.sheets()[sheet].normal)
      sags[sheet] = std::clamp(skin.sag(t), sags[sheet], most_sag * size);
  }
  return sags;
}

struct Shift {
  Point normal;
  double distance, weight = 1;
};

/// By vertex: what meets the Shifts of its corners most nearly.
template <class ShiftOf>
std::vector<Point> fit_shifts(const ShiftOf& shift_of, const Facets& shell) {
  std::vector<Eigen::Matrix3d> spread(shell.points.size(), 0.05 * Eigen::Matrix3d::Identity());
  std::vector<Point> moves(shell.points.size(), Point::Zero());
  for (int c = 0; c < 3 * shell.size(); ++c) {
    const Shift shift = shift_of(c);
    const Point a = shell.edge(c), b = -shell.edge(previous(c));
    const double weight = shift.weight * std::atan2(a.cross(b).norm(), a.dot(b));
    spread[shell.vertex(c)] += weight * shift.normal * shift.normal.transpose();
    moves[shell.vertex(c)] += weight * shift.distance * shift.normal;
  }
  for (size_t v = 0; v < moves.size(); ++v) moves[v] = spread[v].inverse() * moves[v];
  return moves;
}

/// Moves the vertices, but less far where the shell would pass through itself.
void move_safely(std::vector<Point> moves, Facets& shell) {
  constexpr int halvings = 8, most_passes = 16;
  const Facets before = shell;
  for (int pass = 0; pass < most_passes; ++pass) {
    for (size_t v = 0; v < moves.size(); ++v) shell.points[v] = before.points[v] + moves[v];
    std::set<int> held;
    const auto hold = [&](int t) {
      for (const int v : shell.triangles[t].vertex) {
        if (!moves[v].isZero(0)) held.insert(v);
      }
    };
    for (const Crossing& crossing : find_crossings(shake(shell, 0), 0)) {
      for (const int t : crossing.triangles) hold(t);
    }
    if (held.empty()) return;
    for (const int v : held) moves[v] *= pass < halvings ? 0.5 : 0;
  }
}

/// The widest gap under `most` between a flat sheet and one of another part that faces it.
double measure_gap(const Skin& skin, const Skin::Sheet& sheet, double most) {
  double widest = 0;
  for (const Skin::Sheet& other : skin.sheets()) {
    if (!sheet.normal || !other.normal || sheet.normal->dot(*other.normal) > -0.999999) continue;
    const double gap = (sheet.centre - other.centre).dot(*sheet.normal);
    if (gap < most && sheet.box.exteriorDistance(other.box) < most && other.part != sheet.part)
      widest = std::max(widest, gap);
  }
  return widest;
}

/// Moves the curved sheets out past their facets and past a hairline, near the other shells. Flat
/// ones meet halfway across a hairline.
void close_gaps(const Skin& skin, const std::vector<double>& sags, double size, double hairline,
                const std::vector<Box>& others, Facets& shell) {
  std::vector<double> gaps;
  for (const Skin::Sheet& sheet : skin.sheets())
    gaps.push_back(measure_gap(skin, sheet, hairline * size));
  const auto shift_of = [&](int c) {
    const Skin::Side side = skin.side_at(shell.triangles[c / 3].label,
                                         0.999 * shell.at(c) + 0.001 * shell.centre(c / 3));
    return skin.sheets()[side.sheet].normal
               ? Shift{-side.normal, gaps[side.sheet] / 2, 1e4}
               : Shift{-side.normal, sags[side.sheet] + hairline * size};
  };
  std::vector<Point> moves = fit_shifts(shift_of, shell);
  std::vector<double> nearest(moves.size(), HUGE_VAL);
  for (int c = 0; c < 3 * shell.size(); ++c) {
    double& own = nearest[shell.vertex(c)];
    for (const Box& box : others) own = std::min(own, box.exteriorDistance(shell.box(c / 3)));
  }
  for (size_t v = 0; v < moves.size(); ++v)
    moves[v] *= std::clamp(2 - nearest[v] / (reach * size), 0.0, 1.0);
  move_safely(std::move(moves), shell);
}

Facets without_pockets(const Facets& gas, double size) {
  const std::vector<Facets> pieces = split_shells(gas);
  double largest = 0;
  for (const Facets& piece : pieces) largest = std::max(largest, piece.volume());
  Facets kept;
  for (const Facets& piece : pieces) {
    if (piece.volume() == largest ||
        piece.volume() < -same_place * size * piece.box().diagonal().squaredNorm() / 10)
      kept.append(piece);
  }
  return kept;
}

/// Where two parts are flush, a rim of their end faces shows between the facets of their sides.
void close_steps(const Skin& skin, const std::vector<double>& sags, double least, Facets& gas) {
  struct Piece {
    double area = 0, border = 0, sag = 0;
  };
  const std::vector<int> twins = find_twins(gas);
  const auto sheet_at = [&](int c) { return sheet_of(skin, gas.triangles[c / 3]); };
  Sets joined(gas.size());
  for (int c = 0; c < 3 * gas.size(); ++c) {
    if (sheet_at(c) == sheet_at(twins[c])) joined.join(c / 3, twins[c] / 3);
  }
  std::map<int, Piece> pieces;
  for (int c = 0; c < 3 * gas.size(); ++c) {
    Piece& piece = pieces[joined.find(c / 3)];
    piece.area += gas.area(c / 3).norm() / 3;
    if (sheet_at(c) == sheet_at(twins[c])) continue;
    piece.border += gas.edge(c).norm();
    piece.sag = std::max(piece.sag, sags[sheet_at(twins[c])]);
  }
  std::vector<double> widths(gas.size());
  for (int t = 0; t < gas.size(); ++t) {
    const Piece& piece = pieces[joined.find(t)];
    const bool mostly_hidden = 2 * piece.area < skin.sheets()[sheet_at(3 * t)].area;
    const double width = least + (mostly_hidden ? 1.5 * piece.sag : 0);
    if (2 * piece.area < width * piece.border) widths[t] = 3 * width;
  }
  remove_strips(widths, gas);
}

}  // namespace

Facets cut_gas(const Skin& skin, double size, double hairline) {
  std::vector<Facets> shells = split_shells(skin.facets().labelled_by_number());
  Facets gas = shells.back();
  shells.pop_back();
  std::stable_sort(shells.begin(), shells.end(),
                   [](auto& a, auto& b) { return a.size() < b.size(); });
  const std::vector<double> sags = measure_sags(skin, size);
  std::vector<Box> boxes(shells.size());
  std::transform(shells.begin(), shells.end(), boxes.begin(), [](auto& own) { return own.box(); });
  const double tolerance = same_place * size, count = static_cast<double>(shells.size());
  for (size_t k = 0; k < shells.size(); ++k) {
    Facets& shell = shells[k];
    shell.reverse();
    std::vector<Box> others = boxes;
    others.erase(others.begin() + static_cast<long>(k));
    if (!others.empty()) close_gaps(skin, sags, size, hairline, others, shell);
    // Shells that only touch then overlap, and the faces of two that are flush pass each other.
    const double by = tolerance * (0.15 + 0.15 * static_cast<double>(k) / count);
    const auto moves = fit_shifts([&](int c) { return Shift{shell.normal(c / 3), by}; }, shell);
    for (size_t v = 0; v < moves.size(); ++v) shell.points[v] += moves[v];
    gas = subtract(gas, shells[k], tolerance);
  }
  gas = without_pockets(gas, size);
  close_steps(skin, sags, narrowest * hairline * size, gas);
  return gas;
}

}  // namespace rankine::geometry
