#include "formats/cgns_groups.hpp"

#include <algorithm>
#include <set>

namespace rankine::formats {
namespace {

using Names = std::vector<std::string>;

/// By its name, or by its path from the base.
const CgnsNode* find_family(const CgnsNode& base, const std::string& path) {
  const CgnsNode* node = &base;
  for (const std::string_view name : split(path, "/")) {
    if (node == &base && name == base.name && path[0] == '/') continue;
    node = node->find(std::string(name));
    if (node == nullptr || node->label != "Family_t") return nullptr;
  }
  return node;
}

/// A boundary with all that the file calls it.
struct Entry {
  Entry(const CgnsNode& base, const CgnsZone& zone, const CgnsZone::Boundary& own)
      : boundary(own), full_name(zone.node().name + "/" + own.name), first_names{own.name} {
    if (own.condition == nullptr) return;
    type = own.condition->text;
    const CgnsNode* family = own.condition->find("FamilyName");
    if (family != nullptr && family->text != "Unspecified") {
      add_family(base, family->text);
      first_names.insert(family->text);
      // Gmsh names a family for each of its entities, and puts their physical groups under it.
      const CgnsNode* entity = base.find(family->text);
      if (entity != nullptr && !entity->labelled("FamilyName_t").empty()) {
        first_names.clear();
        for (const CgnsNode* group : entity->labelled("FamilyName_t"))
          first_names.insert(group->text);
      }
    }
    for (const CgnsNode* other : own.condition->labelled("AdditionalFamilyName_t"))
      add_family(base, other->text);
  }

  void add_family(const CgnsNode& base, const std::string& path) {
    const std::string name = path.substr(path.rfind('/') + 1);
    if (name.empty() || std::count(families.begin(), families.end(), name) > 0) return;
    families.push_back(name);
    if (const CgnsNode* family = find_family(base, path)) {
      for (const CgnsNode* stated : family->labelled("FamilyBC_t")) {
        if (type == "FamilySpecified") type = stated->text;
      }
      for (const CgnsNode* parent : family->labelled("FamilyName_t"))
        add_family(base, parent->text);
    }
    const std::string above = path.substr(0, path.size() - name.size());
    if (const CgnsNode* parent = find_family(base, above); parent != nullptr && parent != &base)
      add_family(base, above.substr(0, above.size() - 1));
  }

  bool is_wall() const { return type.rfind("BCWall", 0) == 0; }
  bool is_open() const {
    return type == "BCFarfield" || type == "BCExtrapolate" ||
           lowercase(type).find("flow") != std::string::npos;
  }
  /// Empty where the file leaves a choice, or where values are needed.
  std::string condition() const {
    static const std::map<std::string, std::string> known = {
        {"BCWall", "wall"},
        {"BCWallViscous", "wall"},
        {"BCWallInviscid", "slip_wall"},
        {"BCSymmetryPlane", "symmetry"},
        {"BCFarfield", "farfield"},
        {"BCOutflowSupersonic", "supersonic_outflow"}};
    return known.count(type) > 0 ? known.at(type) : "";
  }

  const CgnsZone::Boundary& boundary;
  std::string full_name, type;
  /// These are numbered before all others, since cases may give a group by its number.
  std::set<std::string> first_names;
  Names families;  ///< Its own, and then those above.
};

/// What the boundaries of one name have in common.
struct Namesakes {
  std::set<std::string> full_names, conditions;
  bool wall = false, open = false;
};

}  // namespace

std::vector<CellList::Nodes> name_boundaries(const CgnsNode& base,
                                             const std::vector<CgnsZone>& zones, CellList& list) {
  std::vector<Entry> entries;
  std::map<std::string, Namesakes> namesakes;
  for (const CgnsZone& zone : zones) {
    for (const CgnsZone::Boundary& boundary : zone.boundaries()) {
      const Entry& entry = entries.emplace_back(base, zone, boundary);
      for (const std::string& family : entry.families)
        namesakes[family].conditions.insert(entry.condition());
      Namesakes& same = namesakes[boundary.name];
      same.full_names.insert(entry.full_name);
      same.conditions.insert(entry.condition());
      same.wall = same.wall || entry.is_wall();
      same.open = same.open || entry.is_open();
      namesakes[entry.full_name].conditions.insert(entry.condition());
    }
  }
  // A name that stands for a wall in one zone and for an opening in another is no group.
  std::set<std::pair<const Entry*, std::string>> added;
  const auto add = [&](const Entry& entry, std::string name) {
    if (name == entry.boundary.name && namesakes[name].wall && namesakes[name].open)
      name = entry.full_name;
    if (added.emplace(&entry, name).second) list.parts.push_back({name, entry.boundary.faces});
    return name;
  };
  std::set<std::string> numbered;
  for (const Entry& entry : entries) {
    for (const std::string& name : entry.first_names) {
      const bool mixed = namesakes[name].wall && namesakes[name].open;
      if (numbered.insert(name).second || !mixed) add(entry, name);
    }
  }
  std::vector<CellList::Nodes> walls;
  for (const Entry& entry : entries) {
    Names names = entry.families;
    names.push_back(entry.boundary.name);
    if (namesakes[entry.boundary.name].full_names.size() > 1) names.push_back(entry.full_name);
    for (const std::string& wanted : names) {
      const std::string name = add(entry, wanted);
      if (namesakes[name].conditions.size() == 1 && !entry.condition().empty())
        list.statements.conditions.emplace_back(name, entry.condition());
    }
    if (entry.is_wall())
      walls.insert(walls.end(), entry.boundary.faces.begin(), entry.boundary.faces.end());
  }
  return walls;
}

}  // namespace rankine::formats
