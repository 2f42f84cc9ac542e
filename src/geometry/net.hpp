// Triangles on a skin, which know its ridges and corners.
#pragma once

#include <map>

#include "geometry/fabric.hpp"
#include "geometry/skin.hpp"

namespace rankine::geometry {

/// Its triangles are labelled by sheet. A ridge is where two sheets meet, or one meets itself.
class Net {
 public:
  struct Knot {
    Point position;
    std::vector<Skin::Side> sides;  ///< A tip has many.
    int ridges = 0;                 ///< The edges of them that end here.
    bool corner = false;            ///< Whether it must stay.
  };

  /// The facets are closed, and each is labelled by the skin's facet that it lies on.
  Net(const Skin& skin, const Facets& facets);

  const Skin& skin() const { return skin_; }
  const Fabric& fabric() const { return fabric_; }
  const Knot& knot(int v) const { return knots_[v]; }
  bool is_ridge(int a, int b) const;
  /// For a vertex that is on a ridge and no corner: its neighbour there, other than `not_this`.
  int along_ridge(int v, int not_this) const;
  /// How far the ridge turns from one neighbour of such a vertex to the other.
  double ridge_turn(int v) const;
  /// The skin's normal at a corner of a triangle, which need not be one of the net's.
  Point normal(const Triangle& triangle, const Point& facing, int v) const;

  /// The place on the skin at a share of the way along an edge.
  Knot between(int a, int b, double share) const;
  /// The place on the skin nearest to x, with the sides that a vertex has.
  Knot near(int v, const Point& x) const;

  bool can_collapse(int from, int onto) const;
  void collapse(int from, int onto);
  void flip(int a, int b) { fabric_.flip(a, b); }
  int split(int a, int b);
  void move(int v, const Knot& to);
  /// Of a vertex on a ridge that has moved a share of the way toward its neighbour there.
  void slide(int v, int toward, double share);

 private:
  /// A ridge as the facets gave it, by its length.
  using Guide = std::map<double, Point>;
  struct Span {
    int guide;
    double from, to;
  };

  void find_ridges(const Facets& facets);
  void trace_ridge(int start, int second);
  Point on_guide(const Span& span, double share) const;
  void put(int a, int b, const Span& span);
  Span take(int a, int b);

  const Skin& skin_;
  Fabric fabric_;
  std::vector<Knot> knots_;
  std::vector<Guide> guides_;
  std::map<Edge, Span> spans_;  ///< In both directions.
};

}  // namespace rankine::geometry
