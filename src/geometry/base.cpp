#include "geometry/base.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace rankine::geometry {
namespace {

using Outline = std::vector<Point>;

/// A sheet is thin if its outline is this many times as long as a circle of its area.
constexpr double thin = 1.5;
/// A core holds this part of its sheet's area, and its radius varies by at most this factor.
constexpr double least_core = 0.3, roundness = 1.1;

double length_of(const Outline& outline) {
  double length = (outline.back() - outline[0]).norm();
  for (size_t k = 1; k < outline.size(); ++k) length += (outline[k] - outline[k - 1]).norm();
  return length;
}

double area_of(const Outline& outline) {
  Point area = Point::Zero();
  for (size_t k = 2; k < outline.size(); ++k)
    area += (outline[k - 1] - outline[0]).cross(outline[k] - outline[0]) / 2;
  return area.norm();
}

/// The outer one, in the sense of the sheet's facets.
Outline outline_of(const Facets& facets, const std::vector<int>& twins, int sheet) {
  std::map<int, int> onward;
  for (int c = 0; c < 3 * facets.size(); ++c) {
    if (facets.triangles[c / 3].label == sheet && facets.triangles[twins[c] / 3].label != sheet)
      onward[facets.vertex(c)] = facets.vertex(next(c));
  }
  Outline outer;
  while (!onward.empty()) {
    Outline loop;
    for (int v = onward.begin()->first; onward.count(v) > 0; v = onward.extract(v).mapped())
      loop.push_back(facets.points[v]);
    if (area_of(loop) >= area_of(outer)) outer = loop;
  }
  return outer;
}

/// The points of an outline that lie on its inner circle, or none if that holds little of it.
Outline find_core(const Outline& outline, const Point& centre) {
  double radius = HUGE_VAL;
  for (size_t k = 0; k < outline.size(); ++k) {
    const Point from = outline[k] - centre, edge = outline[(k + 1) % outline.size()] - outline[k];
    const double share = std::clamp(-from.dot(edge) / edge.squaredNorm(), 0.0, 1.0);
    radius = std::min(radius, (from + share * edge).norm());
  }
  Outline core;
  std::copy_if(outline.begin(), outline.end(), std::back_inserter(core),
               [&](const Point& x) { return (x - centre).norm() < roundness * radius; });
  return area_of(core) > least_core * area_of(outline) ? core : Outline();
}

void spare_thin_sheets(const Skin& skin, Base& base) {
  const std::vector<int> twins = find_twins(skin.facets());
  for (const int sheet : std::exchange(base.sheets, {})) {
    const Outline outline = outline_of(skin.facets(), twins, sheet);
    if (length_of(outline) < thin * std::sqrt(4 * M_PI * area_of(outline))) {
      base.sheets.push_back(sheet);
    } else if (Outline core = find_core(outline, skin.sheets()[sheet].centre); !core.empty()) {
      base.cores.push_back(std::move(core));
    }
  }
}

Facets make_prism(const Outline& outline, const Point& along, int label) {
  const int count = static_cast<int>(outline.size());
  Point centre = Point::Zero();
  for (const Point& x : outline) centre += x / count;
  Facets prism{outline, {}};
  for (const Point& x : outline) prism.add(x + along);
  const int front = prism.add(centre), back = prism.add(centre + along);
  for (int a = 0; a < count; ++a) {
    const int b = (a + 1) % count;
    for (const std::array<int, 3>& vertices : {std::array{a, b, b + count},
                                               {a, b + count, a + count},
                                               {front, b, a},
                                               {back, a + count, b + count}})
      prism.triangles.push_back({vertices, label});
  }
  return prism;
}

}  // namespace

Base find_base(const Skin& skin, const std::vector<double>& bare, bool supersonic) {
  constexpr double tail = 0.15;     // Of the length.
  constexpr double backward = 0.8;  // The cosine of a base's normal with x.
  const Box extent = skin.facets().box();
  const double tolerance = same_place * extent.diagonal().norm();
  const std::vector<Skin::Sheet>& sheets = skin.sheets();
  const auto outward = [](const Skin::Sheet& sheet) {
    return Point(-sheet.normal.value_or(Point::Zero()));
  };
  const Skin::Sheet* largest = nullptr;
  double most = 0;
  for (size_t s = 0; s < sheets.size(); ++s) {
    if (outward(sheets[s])[0] > backward && bare[s] > most &&
        sheets[s].box.max()[0] > extent.max()[0] - tail * extent.sizes()[0]) {
      largest = &sheets[s];
      most = bare[s];
    }
  }
  if (largest == nullptr) return {};
  Base base{{}, {}, outward(*largest), largest->box.min()[0] > extent.max()[0] - tolerance};
  for (size_t s = 0; s < sheets.size(); ++s) {
    if (bare[s] > 0 && outward(sheets[s]).dot(base.direction) > 0.9999 &&
        (sheets[s].centre - largest->centre).dot(base.direction) > -tolerance)
      base.sheets.push_back(static_cast<int>(s));
  }
  if (!supersonic || base.direction[0] < 0.9999) spare_thin_sheets(skin, base);
  base.last = base.last && !base.empty();
  return base;
}

void add_sting(const Skin& skin, const Base& base, double length, int part, Body& body) {
  Facets& facets = body.facets;
  const std::vector<int> twins = find_twins(facets);
  const int label = static_cast<int>(body.parts.size());
  body.parts.push_back(part);
  const auto is_base = [&](int c) {
    return std::count(base.sheets.begin(), base.sheets.end(),
                      skin.facets().triangles[c / 3].label) > 0;
  };
  std::map<int, int> ends;
  const auto end_of = [&](int v) {
    if (ends.count(v) == 0) ends[v] = facets.add(facets.points[v] + length * base.direction);
    return ends[v];
  };
  for (int c = 0; c < static_cast<int>(twins.size()); ++c) {
    if (!is_base(c)) continue;
    const int a = skin.facets().vertex(c), b = skin.facets().vertex(next(c));
    facets.triangles[c / 3].vertex[c % 3] = end_of(a);
    facets.triangles[c / 3].label = label;
    if (is_base(twins[c])) continue;
    facets.triangles.push_back({{a, b, end_of(b)}, label});
    facets.triangles.push_back({{a, end_of(b), end_of(a)}, label});
  }
  for (const Outline& core : base.cores)
    facets.append(make_prism(core, length * base.direction, label));
}

}  // namespace rankine::geometry
