#include "geometry/healing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "geometry/fabric.hpp"
#include "geometry/fairing.hpp"
#include "geometry/tree.hpp"
#include "rankine/error.hpp"

namespace rankine::geometry {
namespace {

/// Of the body's size. The narrowest are closed first, so that small facets survive.
constexpr std::array<double, 4> cracks = {1e-7, 1e-6, 1e-5, 1e-4};

void remove_triangles(const std::vector<bool>& gone, Facets& soup) {
  int kept = 0;
  for (int t = 0; t < soup.size(); ++t) {
    if (!gone[t]) soup.triangles[kept++] = soup.triangles[t];
  }
  soup.triangles.resize(kept);
}

void weld(Sets& same, Facets& soup) {
  std::vector<bool> gone;
  for (Triangle& own : soup.triangles) {
    for (int& v : own.vertex) v = same.find(v);
    gone.push_back(own[0] == own[1] || own[1] == own[2] || own[2] == own[0]);
  }
  remove_triangles(gone, soup);
}

void weld_equals(Facets& soup) {
  std::vector<int> order(soup.points.size());
  std::iota(order.begin(), order.end(), 0);
  const auto key = [&](int v) {
    return std::tie(soup.points[v][0], soup.points[v][1], soup.points[v][2]);
  };
  std::sort(order.begin(), order.end(), [&](int a, int b) { return key(a) < key(b); });
  Sets same(order.size());
  for (size_t k = 1; k < order.size(); ++k) {
    if (key(order[k]) == key(order[k - 1])) same.join(order[k], order[k - 1]);
  }
  weld(same, soup);
}

/// The corners of the edges whose triangles cannot be paired. A triangle is no pair for its copy.
std::vector<int> find_border(const Facets& soup) {
  std::vector<int> border;
  for (const std::vector<int>& own : group_by_edge(soup)) {
    const bool copies =
        own.size() == 2 && soup.vertex(previous(own[0])) == soup.vertex(previous(own[1]));
    if (own.size() % 2 == 1 || copies) border.insert(border.end(), own.begin(), own.end());
  }
  return border;
}

Tree tree_of_ends(const Facets& soup, const std::vector<int>& border) {
  std::vector<int> ends;
  for (const int c : border) ends.insert(ends.end(), {soup.vertex(c), soup.vertex(next(c))});
  std::sort(ends.begin(), ends.end());
  ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
  return {ends, [&](int v) { return Box(soup.points[v]); }};
}

Box widened(const Box& box, double by) { return {box.min().array() - by, box.max().array() + by}; }

/// Each of these steps returns whether it changed the soup.
bool weld_near(const std::vector<int>& border, double width, Facets& soup) {
  const Tree ends = tree_of_ends(soup, border);
  Sets same(soup.points.size());
  bool any = false;
  for (const int c : border) {
    for (const int v : {soup.vertex(c), soup.vertex(next(c))}) {
      ends.near(widened(Box(soup.points[v]), width), [&](int other) {
        if (other == v || (soup.points[other] - soup.points[v]).norm() > width) return;
        same.join(v, other);
        any = true;
      });
    }
  }
  weld(same, soup);
  return any;
}

/// Where two shells touch, each has its own copy of a triangle, and no edge is left over.
bool drop_repeats(const std::vector<int>& border, Facets& soup) {
  std::map<std::array<int, 3>, int> first;
  std::vector<bool> gone(soup.size());
  for (const int c : border) {
    std::array<int, 3> key = soup.triangles[c / 3].vertex;
    std::sort(key.begin(), key.end());
    if (first.emplace(key, c / 3).first->second != c / 3) gone[c / 3] = true;
  }
  const int before = soup.size();
  remove_triangles(gone, soup);
  return soup.size() < before;
}

/// Splits edges at the vertices of the other side of their crack.
bool stitch(const std::vector<int>& border, double width, Facets& soup) {
  const Tree ends = tree_of_ends(soup, border);
  std::map<int, std::map<double, int>> cuts;  // By corner, and along its edge.
  for (const int c : border) {
    const Point along = soup.edge(c);
    ends.near(widened(Box(soup.at(c)).extend(soup.at(next(c))), width), [&](int v) {
      const Point to = soup.points[v] - soup.at(c);
      const double share = to.dot(along) / along.squaredNorm();
      if (soup.triangles[c / 3].corner_of(v) == 3 && share > 0 && share < 1 &&
          (to - share * along).norm() < width && cuts.count(next(c)) + cuts.count(previous(c)) == 0)
        cuts[c][share] = v;
    });
  }
  for (const auto& [c, vertices] : cuts) {
    for (const auto& [share, v] : vertices) {
      Triangle piece = soup.triangles[c / 3];
      piece.vertex[next(c) % 3] = soup.triangles[c / 3].vertex[c % 3] = v;
      soup.triangles.push_back(piece);
    }
  }
  return !cuts.empty();
}

[[noreturn]] void refuse(const Facets& soup, const std::vector<int>& border) {
  Sets rims(soup.points.size());
  for (const int c : border) rims.join(soup.vertex(c), soup.vertex(next(c)));
  std::map<int, Box> boxes;
  for (const int c : border)
    boxes[rims.find(soup.vertex(c))].extend(soup.at(c)).extend(soup.at(next(c)));
  const Box& widest = std::max_element(boxes.begin(), boxes.end(), [](auto& a, auto& b) {
                        return a.second.diagonal().norm() < b.second.diagonal().norm();
                      })->second;
  throw InputError(
      fmt::format("the solid is not closed: it has a hole or a loose sheet about {}, {:.3g} "
                  "across{}. Close it, "
                  "and export it again",
                  describe(widest.center()), widest.sizes().maxCoeff(),
                  boxes.size() > 1 ? fmt::format(", and {} more", boxes.size() - 1) : ""));
}

void close(Facets& soup) {
  constexpr int most_rounds = 8;
  const double size = soup.box().diagonal().norm();
  weld_equals(soup);
  std::vector<int> border = find_border(soup);
  for (const double crack : cracks) {
    const double width = std::max(crack * size, soup.rounding());
    for (int round = 0; round < most_rounds && !border.empty(); ++round) {
      if (!weld_near(border, width, soup) && !drop_repeats(border, soup)) break;
      border = find_border(soup);
    }
  }
  for (int round = 0; round < most_rounds && !border.empty(); ++round) {
    if (!stitch(border, std::max(same_place * size, soup.rounding()), soup)) break;
    border = find_border(soup);
  }
  if (!border.empty()) refuse(soup, border);
}

/// Makes neighbours face the same way, and gives each fan of triangles its own vertex. Where shells
/// meet in an edge, the file lists one and then the next.
Facets separate(const Facets& soup) {
  Sets fans(3 * soup.triangles.size()), sides(2 * soup.triangles.size());
  for (const std::vector<int>& own : group_by_edge(soup)) {
    for (size_t k = 0; k < own.size(); k += 2) {
      const int a = own[k], b = own[k + 1], flip = soup.vertex(a) == soup.vertex(b) ? 1 : 0;
      fans.join(a, flip == 1 ? b : next(b));
      fans.join(next(a), flip == 1 ? next(b) : b);
      for (const int side : {0, 1}) sides.join(2 * (a / 3) + side, 2 * (b / 3) + (side ^ flip));
      if (sides.find(2 * (a / 3)) != sides.find(2 * (a / 3) + 1)) continue;
      throw InputError("the solid has no inside and outside about " + describe(soup.at(a)) +
                       ". Repair it, and export it again");
    }
  }
  const std::vector<int> vertex = fans.number();
  Facets whole{{}, soup.triangles};
  for (int c = 0; c < 3 * soup.size(); ++c) {
    if (fans.find(c) == c) whole.add(soup.at(c));
    const bool flips = sides.find(2 * (c / 3)) % 2 == 1;
    whole.triangles[c / 3].vertex[flips ? 2 - c % 3 : c % 3] = vertex[c];
  }
  return whole;
}

}  // namespace

std::vector<Facets> heal(Facets soup) {
  close(soup);
  const double size = soup.box().diagonal().norm(), rounding = soup.rounding();
  std::vector<Facets> shells;
  for (Facets& shell : split_shells(separate(soup))) {
    double area = 0;
    for (int t = 0; t < shell.size(); ++t) area += shell.area(t).norm();
    if (area < same_place * size * shell.box().diagonal().norm()) continue;
    if (std::abs(shell.volume()) < same_place * size * area) {
      throw InputError("the part about " + describe(shell.box().center()) +
                       " has no thickness. Give it some");
    }
    if (shell.volume() < 0) shell.reverse();
    remove_slivers(2 * rounding, 0, shell);
    fair(size, shell);
    shells.push_back(std::move(shell));
  }
  if (shells.empty()) throw InputError("it has no facet with an area. Export the solid again");
  return shells;
}

}  // namespace rankine::geometry
