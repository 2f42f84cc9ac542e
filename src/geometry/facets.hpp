// A surface of flat triangles.
#pragma once

#include <Eigen/Geometry>
#include <array>
#include <string>
#include <vector>

namespace rankine::geometry {

using Point = Eigen::Vector3d;
using Box = Eigen::AlignedBox3d;
using Edge = std::pair<int, int>;

/// Of a body's size. Nearer than this, two places are one.
constexpr double same_place = 2e-5;

struct Triangle {
  std::array<int, 3> vertex;  ///< Anticlockwise, as seen from outside.
  int label = 0;

  int operator[](int corner) const { return vertex[corner % 3]; }
  /// 3 if it lacks that vertex.
  int corner_of(int v) const {
    return v == vertex[0] ? 0 : v == vertex[1] ? 1 : v == vertex[2] ? 2 : 3;
  }
};

/// Corner 3 t + k is vertex k of triangle t. It also stands for the edge that starts there.
inline int next(int corner) { return corner % 3 == 2 ? corner - 2 : corner + 1; }
inline int previous(int corner) { return next(next(corner)); }

struct Facets {
  std::vector<Point> points;
  std::vector<Triangle> triangles;

  int size() const { return static_cast<int>(triangles.size()); }
  int vertex(int corner) const { return triangles[corner / 3][corner]; }
  const Point& at(int corner) const { return points[vertex(corner)]; }
  Point edge(int corner) const { return at(next(corner)) - at(corner); }
  Point centre(int t) const { return (at(3 * t) + at(3 * t + 1) + at(3 * t + 2)) / 3; }
  /// Along the normal.
  Point area(int t) const { return edge(3 * t).cross(edge(3 * t + 1)) / 2; }
  Point normal(int t) const { return area(t).normalized(); }
  Box box(int t) const { return Box(at(3 * t)).extend(at(3 * t + 1)).extend(at(3 * t + 2)); }
  /// The barycentric coordinates of a triangle's point that is nearest to x.
  Point nearest(int t, const Point& x) const;
  Point point(int t, const Point& weights) const;

  Box box() const;
  double volume() const;
  /// How far a file of single precision leaves its points off.
  double rounding() const;

  Facets labelled_by_number() const;

  int add(const Point& x);
  void append(const Facets& other);
  void reverse();
};

/// Disjoint sets of the numbers below a count.
class Sets {
 public:
  explicit Sets(size_t count);

  /// The least member of its set.
  int find(int member);
  void join(int a, int b);
  /// By member: its set, counted from 0 in the order of their least members.
  std::vector<int> number();

 private:
  std::vector<int> parent_;
};

/// For each edge, the corners at which it starts in one direction or the other, in rising order.
std::vector<std::vector<int>> group_by_edge(const Facets& facets);

/// By corner of a closed surface: the one whose edge runs the other way. Throws InputError where
/// the surface touches itself.
std::vector<int> find_twins(const Facets& facets);

/// The pieces that share no vertex, each with only its own.
std::vector<Facets> split_shells(const Facets& facets);

/// Labelled 2 k for the lower side along axis k, and 2 k + 1 for the upper.
Facets sides_of(const Box& box);

/// "(x, y, z)", for messages.
std::string describe(const Point& x);

}  // namespace rankine::geometry
