#include "formats/welding.hpp"

#include <Eigen/Geometry>
#include <algorithm>
#include <cfloat>
#include <numeric>

namespace rankine::formats {

using Point = Eigen::RowVector3d;

Welder::Welder(CellList& list) : list_(list), copy_of_(list.points.size() / 3) {
  std::iota(copy_of_.begin(), copy_of_.end(), 0);
  bool single = true;
  for (const double value : list.points) {
    least_gap_ = std::max(least_gap_, 1e-11 * std::abs(value));
    single = single && std::abs(value) < FLT_MAX && static_cast<float>(value) == value;
  }
  rounding_ = 4 * (single ? FLT_EPSILON : DBL_EPSILON);
}

size_t Welder::first_copy(size_t point) {
  while (copy_of_[point] != point) point = copy_of_[point] = copy_of_[copy_of_[point]];
  return point;
}

void Welder::join(size_t a, size_t b) {
  const auto [low, high] = std::minmax({first_copy(a), first_copy(b)});
  copy_of_[high] = low;
}

bool Welder::join(const Pairs& pairs) {
  constexpr double widest = 1e-3;  // Of the surface's size. Text files may have had six digits.
  Eigen::AlignedBox3d box;
  double gap = 0;
  for (const auto& [a, b] : pairs) {
    box.extend(at(a).transpose());
    gap = std::max(gap, (at(a) - at(b)).norm() - rounding_ * at(a).norm());
  }
  if (pairs.empty() || !(gap <= least_gap_ + widest * box.diagonal().norm())) return false;
  for (const auto& [a, b] : pairs) join(a, b);
  return true;
}

void Welder::join_collapsed(size_t cell) {
  const Nodes& nodes = list_.cells[cell].nodes;
  for (int i = 0; i < corners_of(list_.cells[cell].shape); ++i) {
    for (int j = 0; j < i; ++j) {
      if ((at(nodes[i]) - at(nodes[j])).norm() <= least_gap_) join(nodes[i], nodes[j]);
    }
  }
}

Welder::Key Welder::key_of(const Nodes& face) {
  Key key = {none, none, none, none};
  for (size_t k = 0; k < std::min(face.size(), key.size()); ++k) key[k] = first_copy(face[k]);
  std::stable_sort(key.begin(), key.end());
  std::fill(std::unique(key.begin(), key.end()), key.end(), none);
  return key;
}

std::vector<std::pair<Welder::Key, size_t>> Welder::list_faces() {
  std::vector<std::pair<Key, size_t>> faces;
  for (size_t e = 0; e < list_.cells.size(); ++e) {
    for (const Nodes& face : faces_of(list_.cells[e])) {
      if (const Key key = key_of(face); key[list_.dimension - 1] != none)
        faces.emplace_back(key, e);
    }
  }
  std::sort(faces.begin(), faces.end());
  return faces;
}

Point Welder::middle_of(const Key& face) const {
  Point sum = Point::Zero();
  size_t k = 0;
  for (; k < face.size() && face[k] != none; ++k) sum += at(face[k]);
  return sum / static_cast<double>(k);
}

/// It stays well under the shortest edge, so that a thin face is never taken for its neighbour.
double Welder::tolerance_at(const Key& face) const {
  double reach = 0, shortest = HUGE_VAL;
  for (size_t i = 0; i < face.size() && face[i] != none; ++i) {
    reach = std::max(reach, at(face[i]).norm());
    for (size_t j = 0; j < i; ++j)
      shortest = std::min(shortest, (at(face[i]) - at(face[j])).norm());
  }
  return std::min(least_gap_ + rounding_ * reach, shortest / 3);
}

void Welder::join_if_alike(const Key& one, const Key& other, double tolerance) {
  if (std::count(one.begin(), one.end(), none) != std::count(other.begin(), other.end(), none))
    return;
  Pairs pairs;
  for (size_t k = 0; k < one.size() && one[k] != none; ++k) {
    const auto* const twin = std::find_if(other.begin(), other.end(), [&](size_t point) {
      return point != none && (at(point) - at(one[k])).norm() <= tolerance;
    });
    if (twin == other.end()) return;
    pairs.emplace_back(one[k], *twin);
  }
  for (const auto& [a, b] : pairs) join(a, b);
}

void Welder::join_faces(const std::vector<Nodes>& walls,
                        const std::function<bool(size_t, size_t)>& may_join) {
  std::set<Key> barred;
  for (const Nodes& face : walls) barred.insert(key_of(face));
  // Few faces share a distance along a direction that no grid follows.
  const Point along = Point(1, M_SQRT2, M_PI).normalized();
  const std::vector<std::pair<Key, size_t>> faces = list_faces();
  std::vector<std::pair<double, size_t>> free;
  for (size_t k = 0; k < faces.size(); ++k) {
    const Key& key = faces[k].first;
    const bool shared =
        (k > 0 && faces[k - 1].first == key) || (k + 1 < faces.size() && faces[k + 1].first == key);
    const double distance = shared || barred.count(key) > 0 ? NAN : middle_of(key).dot(along);
    if (std::isfinite(distance)) free.emplace_back(distance, k);
  }
  std::sort(free.begin(), free.end());
  for (size_t i = 0; i < free.size(); ++i) {
    const auto& [key, cell] = faces[free[i].second];
    const double tolerance = tolerance_at(key);
    for (size_t j = i + 1; j < free.size() && free[j].first - free[i].first <= tolerance; ++j) {
      const auto& [other, neighbour] = faces[free[j].second];
      if (may_join(cell, neighbour)) join_if_alike(key, other, tolerance);
    }
  }
}

std::optional<Point> Welder::find_inner(const std::vector<Nodes>& faces) {
  std::set<Key> wanted;
  for (const Nodes& face : faces) wanted.insert(key_of(face));
  const std::vector<std::pair<Key, size_t>> all = list_faces();
  for (size_t k = 1; k < all.size(); ++k) {
    if (all[k - 1].first == all[k].first && wanted.count(all[k].first) > 0)
      return middle_of(all[k].first);
  }
  return std::nullopt;
}

void Welder::finish() {
  const auto renumber = [&](Nodes& nodes) {
    for (size_t& node : nodes) node = first_copy(node);
  };
  for (CellList::Cell& cell : list_.cells) renumber(cell.nodes);
  for (CellList::Part& part : list_.parts)
    std::for_each(part.faces.begin(), part.faces.end(), renumber);
}

}  // namespace rankine::formats
