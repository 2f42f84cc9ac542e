#include "geometry/domain.hpp"

#include <algorithm>
#include <numeric>

#include "geometry/base.hpp"
#include "geometry/joints.hpp"

namespace rankine::geometry {
namespace {

enum Side { sting, farfield, outlet, symmetry };

/// Elements across the domain, across a sheet at least, and along the root of the body's area.
constexpr double across_domain = 4, across_sheet = 1.5, across_body = 5;

/// The bow shock of a flat face stands off 2.5 times as far as Billig's fit gives for a sphere. The
/// sides are so far that its subsonic layer does not reach them, nor any wave comes back from them.
/// A supersonic stream does not feel the base of a slender body, so the domain ends there.
Box choose_box(const Box& extent, const Base& base, double mach) {
  constexpr double afar = 10;                    // In lengths of the body.
  constexpr double turn = 0.25, steepest = 1.2;  // Of a wave beyond the Mach angle, in radians.
  constexpr double incidence = 0.35;             // Its sine, at most.
  const Point size = extent.sizes();
  if (mach <= 1)
    return {extent.min().array() - afar * size.maxCoeff(),
            extent.max().array() + afar * size.maxCoeff()};
  const double radius = std::sqrt((size[1] + incidence * size[0]) * size[2]) / 2,
               stand_off = 2.5 * 0.143 * std::exp(3.24 / (mach * mach)) * radius,
               slope = std::tan(std::min(std::asin(1 / mach) + turn, steepest)),
               ahead = std::max(1.3 * stand_off, 0.08 * size[0]),
               aside = std::max(3 * stand_off, 0.5 * slope * size[0]),
               width = size.tail<2>().minCoeff();
  double behind = std::max((base.empty() ? 2 : 1) * width, 0.2 * size[0]);
  if (base.last && mach >= 2 && size[0] > 1.3 * width) behind = -3 * same_place * size.norm();
  return {extent.min() - Point(ahead, aside, aside), extent.max() + Point(behind, aside, aside)};
}

/// By sheet of the body's own skin: the area that no other shell covers.
std::vector<double> measure_bare_areas(const Body& body, const Skin& skin, double hairline) {
  const Facets outside = split_shells(body.facets).size() > 1 ? unite(body, hairline).facets
                                                              : body.facets.labelled_by_number();
  std::vector<double> areas(skin.sheets().size());
  for (int t = 0; t < outside.size(); ++t)
    areas[skin.facets().triangles[outside.triangles[t].label].label] += outside.area(t).norm();
  return areas;
}

/// Returns the names of the parts that are left.
std::vector<std::string> join_images(const Mirror& mirror, Body& body) {
  Sets joined(body.names.size());
  for (const auto& [a, b] : mirror.pairs) joined.join(a, b);
  const std::vector<int> numbers = joined.number();
  std::vector<std::string> names;
  for (size_t part = 0; part < numbers.size(); ++part) {
    names.resize(std::max<size_t>(names.size(), numbers[part] + 1));
    std::string& name = names[numbers[part]];
    name += (name.empty() ? "" : "_and_") + body.names[part];
  }
  for (int& part : body.parts) part = numbers[part];
  return names;
}

}  // namespace

Domain surround(Body body, const Flight& flight, double hairline) {
  Skin own;
  own.add(body.facets, body.parts);
  const Box extent = body.facets.box();
  const Base base = find_base(own, measure_bare_areas(body, own, hairline), flight.mach > 1);
  const std::optional<Mirror> mirror = flight.may_halve ? find_mirror(own) : std::nullopt;
  Domain domain;
  domain.names = mirror ? join_images(*mirror, body) : body.names;
  const int parts = domain.body_parts = static_cast<int>(domain.names.size());
  domain.names.insert(domain.names.end(), {"sting", "farfield", "exit", "symmetry"});
  domain.has_base = !base.empty();
  Box box = choose_box(extent, base, flight.mach);
  if (mirror) box.min()[2] = domain.mirror.emplace(mirror->z);
  add_sting(own, base, 2 * (box.max()[0] - extent.center()[0]), parts + sting, body);

  Enclosure& enclosure = domain.enclosure;
  std::vector<int> sides(6, parts + farfield);
  if (flight.mach > 1) sides[1] = parts + outlet;
  if (mirror) sides[4] = parts + symmetry;
  enclosure.skin.add(body.facets, body.parts);
  enclosure.skin.add(sides_of(box), sides);
  enclosure.facets = cut_gas(enclosure.skin, extent.diagonal().norm(), hairline);
  double area = 0;
  for (const Skin::Sheet& sheet : own.sheets()) area += sheet.area;
  for (const Skin::Sheet& sheet : enclosure.skin.sheets()) {
    enclosure.sizes.push_back(
        sheet.part < parts
            ? std::min(std::sqrt(area) / across_body, sheet.box.diagonal().norm() / across_sheet)
            : box.diagonal().norm() / across_domain);
  }
  return domain;
}

Enclosure unite(const Body& body, double hairline) {
  const Box extent = body.facets.box();
  const double size = extent.diagonal().norm();
  Enclosure enclosure;
  enclosure.skin.add(body.facets, body.parts);
  enclosure.skin.add(sides_of({extent.min().array() - size, extent.max().array() + size}),
                     std::vector(6, -1));
  for (const Facets& piece : split_shells(cut_gas(enclosure.skin, size, hairline))) {
    if (piece.volume() < 0) enclosure.facets.append(piece);
  }
  return enclosure;
}

Enclosure enclose(const Facets& facets, int labels) {
  Enclosure enclosure{{}, facets.labelled_by_number(), {}};
  std::vector<int> parts(labels);
  std::iota(parts.begin(), parts.end(), 0);
  enclosure.skin.add(facets, parts);
  const double largest = facets.box().diagonal().norm() / (2 * across_domain);
  for (const Skin::Sheet& sheet : enclosure.skin.sheets())
    enclosure.sizes.push_back(std::min(largest, sheet.box.diagonal().norm() / (2 * across_sheet)));
  return enclosure;
}

}  // namespace rankine::geometry
