#include "geometry/body.hpp"

#include <algorithm>
#include <map>

namespace rankine::geometry {

std::optional<Mirror> find_mirror(const Skin& skin) {
  constexpr int most_samples = 20000;
  const Facets& facets = skin.facets();
  const double tolerance = same_place * facets.box().diagonal().norm();
  double moment = 0, volume = 0, sag = 0;
  for (int t = 0; t < facets.size(); ++t) {
    const double own = facets.area(t).dot(facets.at(3 * t) - facets.at(0));
    volume += own;
    moment += own * (3 * facets.centre(t)[2] + facets.at(0)[2]) / 4;
    sag = std::max(sag, skin.sag(t));
  }
  // The box is right if the body is widest at a vertex, and the centroid if it is round.
  for (double plane : {0.0, facets.box().center()[2], moment / volume}) {
    std::map<Edge, int> votes;  // By part, and that of its image.
    const auto has_image = [&](int c) {
      Point image = facets.at(c) + 0.1 * (facets.centre(c / 3) - facets.at(c));
      std::vector<Skin::Side> sides = {skin.side_at(c / 3, image)};
      const int part = skin.sheets()[sides[0].sheet].part;
      image = skin.meet(image, sides);
      image[2] = 2 * plane - image[2];
      sides[0].normal[2] *= -1;
      const int other = skin.find(image, sides[0].normal);
      if (other < 0) return false;
      sides[0].sheet = facets.triangles[other].label;
      ++votes[{part, skin.sheets()[sides[0].sheet].part}];
      return (facets.point(other, facets.nearest(other, image)) - image).norm() <
                 tolerance + 2 * sag &&
             (skin.meet(image, sides) - image).norm() <
                 tolerance + (skin.sag(c / 3) + skin.sag(other)) / 2;
    };
    bool holds = true;
    for (int c = 0; holds && c < 3 * facets.size(); c += 1 + 3 * facets.size() / most_samples)
      holds = has_image(c);
    if (!holds) continue;
    std::map<int, Edge> best;  // By part: the most votes, and for which.
    for (const auto& [parts, count] : votes)
      best[parts.first] = std::max(best[parts.first], {count, parts.second});
    Mirror mirror{plane, {}};
    for (const auto& [part, winner] : best) mirror.pairs.emplace_back(part, winner.second);
    return mirror;
  }
  return std::nullopt;
}

}  // namespace rankine::geometry
