// A mesh of straight triangles that is cheap to edit, on which shocks are captured and cut.
#pragma once

#include <array>
#include <vector>

#include "mesh/mesh.hpp"

namespace rankine::waves {

using Point = Eigen::Vector2d;
using Tensor = Eigen::Matrix2d;
/// (ρ, u, v, p). In space-time v is 0.
using State = Eigen::Vector4d;

constexpr int none = -1;

inline double cross(const Point& a, const Point& b) { return a[0] * b[1] - a[1] * b[0]; }
/// A quarter turn to the left.
inline Point turned(const Point& a) { return {-a[1], a[0]}; }

struct Vertex {
  Point x = Point::Zero();
  int line = none;      ///< The line that it may slide along, or one of those that it ends.
  double arc = 0;       ///< Its place on that line.
  bool fixed = false;   ///< A corner or a junction.
  int triangle = none;  ///< One that holds it; none once it is removed.

  State state = State::Ones();
  double given_size = 1;  ///< The length of the edges that the user's mesh has here.
  /// `size` maps the unit circle to the edges that are wanted here, and `metric` is size⁻².
  Tensor size = Tensor::Identity(), metric = Tensor::Identity();

  void set_size(const Tensor& wanted);
};

/// Counter-clockwise. Edge k lies opposite vertex k.
struct Triangle {
  std::array<int, 3> vertex = {none, none, none}, neighbour = vertex, line = vertex;

  bool removed() const { return vertex[0] == none; }
  int from(int edge) const { return vertex[(edge + 1) % 3]; }
  int to(int edge) const { return vertex[(edge + 2) % 3]; }
  int find(int v) const {
    return vertex[0] == v ? 0 : vertex[1] == v ? 1 : vertex[2] == v ? 2 : none;
  }
};

struct Edge {
  int triangle = none, side = none;

  bool exists() const { return triangle != none; }
};

/// Edges may be bound to lines, which edits then keep. The first lines are the boundary patches.
/// An edit leaves removed vertices and triangles in place, until compact().
class Triangulation {
 public:
  /// The straight triangles of a 2D mesh.
  explicit Triangulation(const mesh::Mesh& mesh);

  std::vector<Vertex> vertices;
  std::vector<Triangle> triangles;
  std::vector<mesh::Curve> lines;

  int vertex_count() const { return static_cast<int>(vertices.size()); }
  int triangle_count() const { return static_cast<int>(triangles.size()); }
  bool is_boundary(int line) const { return line != none && line < patches_; }
  const Point& at(int vertex) const { return vertices[vertex].x; }
  double area(int a, int b, int c) const { return cross(at(b) - at(a), at(c) - at(a)) / 2; }
  double area(const Triangle& t) const { return area(t.vertex[0], t.vertex[1], t.vertex[2]); }
  double arc_on(int line, int vertex) const;

  /// The triangles at a vertex.
  void ball(int vertex, std::vector<int>& found) const;
  /// The edge between two vertices, in either direction.
  Edge find_edge(int a, int b) const;
  /// Each edge once.
  std::vector<Edge> edges() const;

  /// A vertex with the weighted mean of the data of some others.
  Vertex blend(const std::array<int, 3>& of, const Eigen::Vector3d& weights) const;
  /// A vertex that part of the way along an edge, and on the edge's line if it has one.
  Vertex vertex_on(Edge edge, double part) const;

  /// These two return the number of the new vertex, or none if a triangle would be inverted.
  int split(Edge edge, const Vertex& vertex);
  int insert(int triangle, const Vertex& vertex);
  /// The caller has checked that the triangles stay upright.
  void flip(Edge edge);
  /// Likewise. `around` is the ball of `remove`.
  void collapse(int remove, int keep, const std::vector<int>& around);
  void bind(Edge edge, int line);
  void compact();

 private:
  using Corners = std::array<int, 3>;
  struct Binding {
    int a, b, line;
  };

  std::vector<Binding> bindings_in(const std::vector<int>& cavity) const;
  void refill(const std::vector<int>& cavity, const std::vector<Corners>& filling,
              const std::vector<Binding>& bindings);
  int fill_from(const std::vector<int>& cavity, const Vertex& vertex, Edge split_edge);

  int patches_ = 0;
};

}  // namespace rankine::waves
