#include "geometry/facets.hpp"

#include <algorithm>
#include <numeric>

#include "mesh/assembly.hpp"
#include "rankine/error.hpp"

namespace rankine::geometry {

Point Facets::nearest(int t, const Point& x) const {
  const Point across = area(t);
  Point weights;
  for (int k = 0; k < 3; ++k) {
    const int corner = next(3 * t + k);
    weights[k] = edge(corner).cross(x - at(corner)).dot(across);
  }
  if (weights.minCoeff() > 0) return weights / weights.sum();
  double least = HUGE_VAL;
  for (int k = 0; k < 3; ++k) {
    const Point along = edge(3 * t + k), to = x - at(3 * t + k);
    const double share = std::clamp(to.dot(along) / (along.squaredNorm() + 1e-300), 0.0, 1.0),
                 distance = (to - share * along).squaredNorm();
    if (distance >= least) continue;
    least = distance;
    weights = (1 - share) * Point::Unit(k) + share * Point::Unit((k + 1) % 3);
  }
  return weights;
}

Point Facets::point(int t, const Point& weights) const {
  return weights[0] * at(3 * t) + weights[1] * at(3 * t + 1) + weights[2] * at(3 * t + 2);
}

Box Facets::box() const {
  Box all;
  for (int t = 0; t < size(); ++t) all.extend(box(t));
  return all;
}

double Facets::volume() const {
  double sum = 0;
  for (int t = 0; t < size(); ++t) sum += area(t).dot(at(3 * t) - at(0)) / 3;
  return sum;
}

double Facets::rounding() const {
  const Box all = box();
  return 2e-7 * all.min().cwiseAbs().cwiseMax(all.max().cwiseAbs()).norm();
}

Facets Facets::labelled_by_number() const {
  Facets result = *this;
  for (int t = 0; t < size(); ++t) result.triangles[t].label = t;
  return result;
}

int Facets::add(const Point& x) {
  points.push_back(x);
  return static_cast<int>(points.size()) - 1;
}

void Facets::append(const Facets& other) {
  for (Triangle triangle : other.triangles) {
    for (int& v : triangle.vertex) v += static_cast<int>(points.size());
    triangles.push_back(triangle);
  }
  points.insert(points.end(), other.points.begin(), other.points.end());
}

void Facets::reverse() {
  for (Triangle& triangle : triangles) std::swap(triangle.vertex[1], triangle.vertex[2]);
}

Sets::Sets(size_t count) : parent_(count) { std::iota(parent_.begin(), parent_.end(), 0); }

int Sets::find(int member) {
  while (parent_[member] != member) member = parent_[member] = parent_[parent_[member]];
  return member;
}

void Sets::join(int a, int b) {
  a = find(a);
  b = find(b);
  parent_[std::max(a, b)] = std::min(a, b);
}

std::vector<int> Sets::number() {
  std::vector<int> numbers(parent_.size());
  for (int k = 0, count = 0; k < static_cast<int>(numbers.size()); ++k)
    numbers[k] = find(k) == k ? count++ : numbers[find(k)];
  return numbers;
}

std::vector<std::vector<int>> group_by_edge(const Facets& facets) {
  std::vector<std::pair<Edge, int>> sorted(3 * facets.triangles.size());
  for (int c = 0; c < 3 * facets.size(); ++c)
    sorted[c] = {std::minmax({facets.vertex(c), facets.vertex(next(c))}), c};
  std::sort(sorted.begin(), sorted.end());
  std::vector<std::vector<int>> groups;
  for (size_t k = 0; k < sorted.size(); ++k) {
    if (k == 0 || sorted[k].first != sorted[k - 1].first) groups.emplace_back().reserve(2);
    groups.back().push_back(sorted[k].second);
  }
  return groups;
}

std::vector<int> find_twins(const Facets& facets) {
  std::vector<int> twins(3 * facets.triangles.size());
  for (const std::vector<int>& own : group_by_edge(facets)) {
    if (own.size() != 2 || facets.vertex(own[0]) == facets.vertex(own[1])) {
      throw InputError("the surface touches itself along the edge at " +
                       describe(facets.at(own[0]) + facets.edge(own[0]) / 2) +
                       ". Open a gap there, or close it");
    }
    twins[own[0]] = own[1];
    twins[own[1]] = own[0];
  }
  return twins;
}

std::vector<Facets> split_shells(const Facets& facets) {
  Sets joined(facets.points.size());
  for (int c = 0; c < 3 * facets.size(); ++c) joined.join(facets.vertex(c), facets.vertex(next(c)));
  std::vector<int> shell_of(facets.points.size(), -1), number = shell_of;
  std::vector<Facets> shells;
  for (Triangle triangle : facets.triangles) {
    int& shell = shell_of[joined.find(triangle[0])];
    if (shell < 0) {
      shell = static_cast<int>(shells.size());
      shells.emplace_back();
    }
    for (int& v : triangle.vertex) {
      if (number[v] < 0) number[v] = shells[shell].add(facets.points[v]);
      v = number[v];
    }
    shells[shell].triangles.push_back(triangle);
  }
  return shells;
}

Facets sides_of(const Box& box) {
  Facets sides;
  for (int v = 0; v < 8; ++v) sides.add(box.corner(static_cast<Box::CornerType>(v)));
  for (int side = 0; side < 6; ++side) {
    const int axis = side / 2, upper = side % 2, first = upper << axis,
              a = 1 << (axis + 2 - upper) % 3, b = 1 << (axis + 1 + upper) % 3;
    sides.triangles.push_back({{first, first + a, first + a + b}, side});
    sides.triangles.push_back({{first, first + a + b, first + b}, side});
  }
  return sides;
}

std::string describe(const Point& x) { return mesh::describe_point(x.transpose()); }

}  // namespace rankine::geometry
