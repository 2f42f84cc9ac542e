#include "formats/cgns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/cgns_groups.hpp"
#include "formats/welding.hpp"
#include "mesh/assembly.hpp"
#include "rankine/error.hpp"

namespace rankine::formats {
namespace {

using Index = CgnsZone::Index;
using Nodes = CellList::Nodes;

/// The donor's index of each of `own`, for a join of structured zones.
std::vector<Index> transform(const CgnsNode& join, const std::vector<Index>& own, size_t axes) {
  const CgnsNode *range = join.find("PointRange"), *far = join.find("PointRangeDonor"),
                 *turn = join.find("Transform");
  if (range == nullptr || far == nullptr || far->numbers.size() != 2 * axes ||
      (turn != nullptr && turn->numbers.size() != axes))
    return {};
  std::vector<Index> donors;
  for (const Index& index : own) {
    Index& donor = donors.emplace_back(Index{1, 1, 1});
    for (size_t c = 0; c < axes; ++c) donor[c] = std::lround(far->numbers[c]);
    for (size_t c = 0; c < axes; ++c) {
      const long axis = std::lround(turn != nullptr ? turn->numbers[c] : double(c + 1));
      if (axis == 0 || std::abs(axis) > static_cast<long>(axes)) continue;
      donor[std::abs(axis) - 1] +=
          (axis > 0 ? 1 : -1) * (index[c] - std::lround(range->numbers[c]));
    }
  }
  return donors;
}

/// Empty unless the join lists points that both zones have.
Welder::Pairs pair_points(const CgnsNode& join, const CgnsZone& zone, const CgnsZone& donor) {
  const CgnsNode *set = join.find("PointRange"), *listed = join.find("PointListDonor"),
                 *location = join.find("GridLocation");
  if (set == nullptr) set = join.find("PointList");
  if (set == nullptr || (location != nullptr && location->text != "Vertex")) return {};
  const std::vector<Index> own = zone.indices(*set), far = listed != nullptr
                                                               ? donor.indices(*listed)
                                                               : transform(join, own, zone.axes());
  Welder::Pairs pairs;
  for (size_t k = 0; own.size() == far.size() && k < own.size(); ++k) {
    const std::optional<size_t> a = zone.find_point(own[k]), b = donor.find_point(far[k]);
    if (!a || !b) return {};
    pairs.emplace_back(*a, *b);
  }
  return pairs;
}

void apply_join(const CgnsNode& join, const CgnsZone& zone, const std::vector<CgnsZone>& zones,
                Welder& welder, const Notice& notice) {
  const auto ignore = [&](const char* cause) {
    notice(fmt::format("warning: ignored the join '{}' of the zone '{}', since {}", join.name,
                       zone.node().name, cause));
  };
  const CgnsNode *property = join.find("GridConnectivityProperty"),
                 *type = join.find("GridConnectivityType");
  if (property != nullptr && !property->labelled("Periodic_t").empty())
    return ignore("it is periodic, and Rankine has no such condition");
  if (type != nullptr && type->text == "Overset")
    return ignore("its zones overlap, and Rankine needs them to share their faces");
  const auto donor = std::find_if(zones.begin(), zones.end(), [&](const CgnsZone& other) {
    return other.node().name == join.text.substr(join.text.rfind('/') + 1);
  });
  if (donor == zones.end()) return ignore("the file lacks its other zone");
  // One that lists faces is found with all others that coincide.
  const Welder::Pairs pairs = pair_points(join, zone, *donor);
  if (!pairs.empty() && !welder.join(pairs)) ignore("the points that it pairs lie apart");
}

/// A case gives a group by its name, in any letter case, or by its number.
std::vector<Nodes> faces_named(const CellList& list, const std::vector<std::string>& names) {
  std::set<std::string> wanted;
  for (const std::string& name : names) wanted.insert(lowercase(trim(name)));
  std::map<std::string, size_t> numbers;
  std::vector<Nodes> faces;
  for (const CellList::Part& part : list.parts) {
    const size_t number = numbers.emplace(part.name, numbers.size() + 1).first->second;
    if (wanted.count(lowercase(part.name)) + wanted.count(std::to_string(number)) > 0)
      faces.insert(faces.end(), part.faces.begin(), part.faces.end());
  }
  return faces;
}

void join_zones(const std::vector<CgnsZone>& zones, const std::vector<Nodes>& stated_walls,
                const std::vector<std::string>& named_walls, CellList& list, const Notice& notice) {
  Welder welder(list);
  std::vector<const CgnsZone*> zone_of;
  for (const CgnsZone& zone : zones) {
    for (size_t e = zone_of.size(); e < zone.end_of_cells(); ++e) welder.join_collapsed(e);
    zone_of.resize(zone.end_of_cells(), &zone);
    for (const CgnsNode* joins : zone.node().labelled("ZoneGridConnectivity_t")) {
      for (const CgnsNode& join : joins->children) {
        if (join.label.rfind("GridConnectivity", 0) == 0)
          apply_join(join, zone, zones, welder, notice);
      }
    }
  }
  std::vector<Nodes> walls = faces_named(list, named_walls);
  walls.insert(walls.end(), stated_walls.begin(), stated_walls.end());
  // An unstructured zone has two copies of a point only where it means to be cut.
  welder.join_faces(walls, [&](size_t a, size_t b) {
    return zone_of[a] != zone_of[b] || zone_of[a]->structured();
  });
  if (const auto lost = welder.find_inner(stated_walls)) {
    throw InputError(fmt::format(
        "the wall at {} has gas on both sides, and these are joined at all corners of a face. Take "
        "the join off the wall, or make the wall two cells wide",
        mesh::describe_point(lost->head(list.dimension))));
  }
  welder.finish();
}

}  // namespace

CellList to_cell_list(const CgnsNode& root, const std::vector<std::string>& walls,
                      const Notice& notice) {
  const std::vector<const CgnsNode*> bases = root.labelled("CGNSBase_t");
  if (bases.empty() || bases[0]->numbers.empty() || bases[0]->numbers[0] < 2 ||
      bases[0]->numbers[0] > 3)
    throw InputError("it has no base of 2 or 3 dimensions. Export the whole mesh");
  CellList list;
  list.dimension = static_cast<int>(bases[0]->numbers[0]);
  std::vector<CgnsZone> zones;
  for (const CgnsNode* zone : bases[0]->labelled("Zone_t")) zones.emplace_back(*zone, list);
  join_zones(zones, name_boundaries(*bases[0], zones, list), walls, list, notice);
  return list;
}

}  // namespace rankine::formats
