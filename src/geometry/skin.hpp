// The smooth surface that facets stand for, between their creases.
#pragma once

#include <optional>

#include "geometry/tree.hpp"

namespace rankine::geometry {

/// Over each facet it is a cubic that meets the normals at the vertices (Vlachos and others, 2001).
class Skin {
 public:
  /// A smooth piece of one part. It may meet itself in a crease, as a wing does at its tail.
  struct Sheet {
    int part = 0;
    double area = 0;
    Box box = {};
    Point centre = Point::Zero();
    std::optional<Point> normal = {};  ///< If it is flat.
    Tree tree = {};
  };
  /// One of the sheets at a place, with about its normal there.
  struct Side {
    int sheet;
    Point normal;
  };

  /// Takes in closed shells. `parts` are by label; each label's facets are smoothed by themselves.
  void add(const Facets& shells, const std::vector<int>& parts);

  /// Labelled by sheet.
  const Facets& facets() const { return facets_; }
  const std::vector<Sheet>& sheets() const { return sheets_; }
  /// How far the skin lies from a facet, at most.
  double sag(int facet) const;
  bool has_crease(int facet) const { return creased_[facet]; }
  /// Whether the facet's corner that is nearest to x is a tip.
  bool is_tip(int facet, const Point& x) const;

  /// The side at a place on a facet, or near it.
  Side side_at(int facet, const Point& x) const;
  /// The point nearest to x that lies on all the sides, which take their normals there. A sheet
  /// goes on beyond its border.
  Point meet(const Point& x, std::vector<Side>& sides) const;
  /// The facet nearest to x that has about that normal, or -1.
  int find(const Point& x, const Point& normal) const;

 private:
  Point lift(int facet, const Point& weights) const;
  Point normal_at(int facet, const Point& weights) const;
  /// At a tip, that of the edge toward the other corner.
  Point corner_normal(int corner, int toward) const;
  /// Squared; infinite if the facet faces another way than a normal that is not 0.
  double distance(int facet, const Point& x, const Point& normal) const;
  Point project(const Point& x, Side& side) const;

  Facets facets_;
  std::vector<Point> normals_;  ///< By corner; see find_normals().
  std::vector<bool> creased_;   ///< By facet.
  std::vector<Sheet> sheets_;
};

}  // namespace rankine::geometry
