#include "case/boundary_setup.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "formats/text.hpp"
#include "mesh/geometry.hpp"
#include "rankine/error.hpp"

namespace rankine::cases {
namespace {

using kernels::BoundaryKind, kernels::Contact;

/// The groups that a name in the case means: by exact name, else by number, else by name in any
/// letter case.
std::vector<int> match_groups(const std::string& name, const std::vector<mesh::Group>& groups) {
  const std::array<std::function<bool(const mesh::Group&)>, 3> rules = {
      [&](const mesh::Group& group) { return group.name == name; },
      [&](const mesh::Group& group) { return std::to_string(group.number) == name; },
      [&](const mesh::Group& group) {
        return formats::lowercase(formats::trim(group.name)) ==
               formats::lowercase(formats::trim(name));
      }};
  std::vector<int> matches;
  for (size_t rule = 0; rule < rules.size() && matches.empty(); ++rule) {
    for (size_t g = 0; g < groups.size(); ++g) {
      if (rules[rule](groups[g])) matches.push_back(static_cast<int>(g));
    }
  }
  return matches;
}

std::string list_groups(const std::vector<mesh::Group>& groups, const std::vector<int>& listed) {
  std::vector<std::string> entries;
  entries.reserve(listed.size());
  for (const int g : listed) {
    if (groups[g].leftover()) continue;
    entries.push_back(groups[g].name.empty()
                          ? groups[g].label()
                          : fmt::format("'{}' ({})", groups[g].name, groups[g].number));
  }
  if (entries.empty())
    return "The mesh has no boundary groups; add Physical Curves to it, or in 3D Physical Surfaces";
  return fmt::format("The mesh's boundary groups are: {}", fmt::join(entries, ", "));
}

/// A total inlet or a pressure outlet.
dg::Condition read_duct_end(const CaseFile& file, const std::string& section, Setup& setup) {
  const Value type = file[section + ".type"];
  if (!setup.steady_gas()) type.reject("is " + type.text + ", which is for steady euler");
  const bool inlet = type.text == "total_inlet";
  if (inlet && setup.gas()->air)
    type.reject("is total_inlet, which is not built for equilibrium_air. Use \"farfield\"");
  for (const char* key :
       {".density", ".velocity", ".temperature", ".value", inlet ? ".pressure" : ".value"})
    file.forbid(section + key, "the condition is " + type.text);
  const auto read = [&](const char* key, int count) {
    return file.compile(section + key, count, setup.coordinates());
  };
  const kernels::GasLayout layout = setup.gas()->layout;
  std::vector<dg::Formula> data(layout.components, dg::constant(0));
  data[layout.pressure()] = read(inlet ? ".total_pressure" : ".pressure", 1)[0];
  if (!inlet) return {BoundaryKind::pressure_outlet, data};
  const bool by_temperature = file[section + ".total_temperature"].given;
  if (by_temperature) {
    file.forbid(section + ".total_density", "total_pressure and total_temperature determine it");
  } else if (!file[section + ".total_density"].given) {
    type.reject("is total_inlet, which needs total_temperature or total_density. Give one");
  }
  data[0] = by_temperature
                ? setup.gas()->density_of(data[layout.pressure()], read(".total_temperature", 1)[0])
                : read(".total_density", 1)[0];
  if (file[section + ".direction"].given) {
    const std::vector<dg::Formula> direction = read(".direction", setup.dimension);
    std::copy(direction.begin(), direction.end(), data.begin() + 1);
  }
  setup.fed_by_freestream = false;
  return {BoundaryKind::total_inlet, data};
}

/// Its data are a state of the wall's velocity and temperature.
dg::Condition read_no_slip_wall(const CaseFile& file, const std::string& section,
                                const Setup& setup) {
  if (setup.equations != "navier_stokes") {
    file[section + ".type"].reject(
        "is no_slip_wall, which needs physics.equations = \"navier_stokes\". Set that, or use "
        "\"slip_wall\"");
  }
  for (const char* key : {".density", ".pressure", ".value"})
    file.forbid(section + key, "the condition is no_slip_wall");
  const kernels::GasLayout layout = setup.gas()->layout;
  dg::Condition wall{BoundaryKind::slip_wall,
                     std::vector<dg::Formula>(layout.components, dg::constant(0)),
                     Contact::adiabatic};
  wall.data.front() = wall.data[layout.pressure()] = dg::constant(1);
  if (file[section + ".velocity"].given) {
    const std::vector<dg::Formula> velocity =
        file.compile(section + ".velocity", setup.dimension, setup.coordinates());
    std::copy(velocity.begin(), velocity.end(), wall.data.begin() + 1);
  }
  if (!file[section + ".temperature"].given) return wall;
  wall.contact = Contact::isothermal;
  wall.data[layout.pressure()] = setup.gas()->pressure_of(
      wall.data.front(), file.compile(section + ".temperature", 1, setup.coordinates())[0]);
  return wall;
}

dg::Condition read_condition(const CaseFile& file, const std::string& section, Setup& setup) {
  const Value type = file.require(section + ".type");
  for (const char* key :
       {".total_pressure", ".total_density", ".total_temperature", ".direction"}) {
    if (type.text != "total_inlet") file.forbid(section + key, "the condition is " + type.text);
  }
  if (type.text == "total_inlet" || type.text == "pressure_outlet")
    return read_duct_end(file, section, setup);
  if (type.text == "no_slip_wall") return read_no_slip_wall(file, section, setup);
  dg::Condition condition;
  condition.data = read_state(file, setup, section);
  if (type.text == "slip_wall" || type.text == "symmetry") {
    if (!setup.gas() && setup.equations != "custom")
      type.reject("cannot be a wall for a scalar law. Use \"farfield\" or \"outflow\"");
    condition.kind = BoundaryKind::slip_wall;
    condition.contact = Contact::mirror;
  } else if (type.text == "farfield") {
    condition.kind = BoundaryKind::farfield;
  } else if (type.text == "supersonic_inflow" || type.text == "inflow") {
    condition.kind = BoundaryKind::inflow;
  }
  if (condition.kind == BoundaryKind::slip_wall || condition.kind == BoundaryKind::outflow) {
    if (!condition.data.empty()) type.reject("is " + type.text + ", which takes no values");
    if (!setup.freestream) return condition;
  } else {
    condition.contact = condition.data.empty() ? Contact::stream : Contact::given;
  }
  if (!condition.data.empty()) {
    setup.fed_by_freestream = false;
  } else if (setup.freestream) {
    for (const double value : setup.freestream->primitive) {
      condition.data.push_back({{kernels::Operation::constant, value}});
    }
  } else {
    type.reject(setup.gas()
                    ? "needs a state: give [freestream], or density, velocity and pressure here"
                    : "needs a value, as in { type = \"farfield\", value = 1.0 }");
  }
  return condition;
}

/// Refuses a face that lies in two groups with different conditions.
void check_overlaps(const CaseFile& file, const mesh::RawMesh& raw, const Setup& setup) {
  for (const auto& [vertices, face] : raw.faces) {
    int first = -1;
    for (const int group : face.groups) {
      if (setup.condition_names[group].empty()) continue;
      if (first < 0) first = group;
      if (setup.condition_names[group] == setup.condition_names[first]) continue;
      throw InputError(
          fmt::format("{}: the groups '{}' and '{}' share faces but have different conditions. "
                      "Give one for them",
                      file.path().string(), raw.groups[first].label(), raw.groups[group].label()));
    }
  }
}

}  // namespace

std::vector<kernels::Formula> read_state(const CaseFile& file, const Setup& setup,
                                         const std::string& section) {
  const std::vector<std::string> gas = {"density", "velocity", "pressure", "temperature"},
                                 scalar = {"value"};
  const std::string prefix = section + ".";
  for (const std::string& name : setup.gas() ? scalar : gas) {
    file.forbid(prefix + name, "the equations are " + setup.equations);
  }
  const auto given = [&](const std::string& name) { return file[prefix + name].given; };
  const auto read = [&](const char* name, int count) {
    return file.compile(prefix + name, count, setup.coordinates());
  };
  if (given("value")) return read("value", setup.model.physics->components());
  if (std::none_of(gas.begin(), gas.end(), given)) return {};

  dg::Formula density, pressure;
  for (const char* name : {"density", "pressure", "temperature"}) {
    if (!setup.gas()->air || !given("temperature") || !given(name)) continue;
    const dg::Formula own = read(name, 1)[0];
    if (own.size() > 1 || own[0].operation != kernels::Operation::constant ||
        !(own[0].argument > 0)) {
      file[prefix + name].reject(
          "must be a number above 0, since a state of equilibrium_air is given by its temperature");
    }
  }
  if (!given("temperature")) {
    density = read("density", 1)[0];
    pressure = read("pressure", 1)[0];
  } else if (given("density")) {
    file.forbid(prefix + "pressure", "density and temperature determine it");
    density = read("density", 1)[0];
    pressure = setup.gas()->pressure_of(density, read("temperature", 1)[0]);
  } else {
    pressure = read("pressure", 1)[0];
    density = setup.gas()->density_of(pressure, read("temperature", 1)[0]);
  }
  std::vector<kernels::Formula> state = read("velocity", setup.gas()->layout.velocities);
  state.insert(state.begin(), density);
  state.push_back(pressure);
  return state;
}

void read_conditions(const CaseFile& file, const mesh::RawMesh& raw,
                     const std::map<std::string, std::string>& defaults, int parts, Setup& setup) {
  const std::vector<int> on_boundary = mesh::boundary_groups(raw);
  setup.groups = raw.groups;
  setup.condition_names.resize(raw.groups.size());
  setup.model.conditions.resize(raw.groups.size());
  setup.fed_by_freestream = setup.freestream.has_value() && !file["physics.source"].given;
  if (setup.projection()) setup.condition_names.assign(raw.groups.size(), "none");
  std::vector<std::string> labels;
  labels.reserve(on_boundary.size());
  for (const int g : on_boundary) labels.push_back(raw.groups[g].label());

  for (const std::string& name : file.boundary_groups()) {
    if (parts > 0 && name == "body") continue;
    Value type = file.require("boundary." + name + ".type");
    type.path = "boundary." + name;
    std::vector<int> matches = match_groups(name, raw.groups);
    // The group of its faces comes after any that the file has by that name.
    if (file[type.path + ".faces"].given && !matches.empty()) matches = {matches.back()};
    if (matches.empty()) {
      type.reject(fmt::format("names no group of the mesh.{} {}", formats::suggest(name, labels),
                              list_groups(raw.groups, on_boundary)));
    }
    for (const int g : matches) {
      if (std::count(on_boundary.begin(), on_boundary.end(), g) == 0) {
        type.reject("is a group of interior lines or surfaces, which take no condition. Remove it");
      }
      if (!setup.condition_names[g].empty())
        type.reject("names a group that already has a condition");
      setup.model.conditions[g] = read_condition(file, type.path, setup);
      setup.condition_names[g] = type.text;
    }
  }
  for (const int g : on_boundary) {
    const auto type = defaults.find(g < parts ? "body" : raw.groups[g].name);
    if (type == defaults.end() || !setup.condition_names[g].empty()) continue;
    if (type->second == "farfield" && !setup.freestream)
      throw InputError(file.path().string() +
                       ": the far field has no stream. Give freestream.mach");
    const std::string section = "boundary." + type->first;
    const bool given = g < parts && file[section + ".type"].given;
    setup.model.conditions[g] =
        read_condition(given ? file : file.with({section + "=" + type->second}), section, setup);
    setup.condition_names[g] = given ? file[section + ".type"].text : type->second;
  }
  check_overlaps(file, raw, setup);
}

void take_stated_conditions(const CaseFile& file, const mesh::RawMesh& raw,
                            const formats::Statements& stated, const Notice& notice, Setup& setup) {
  if (!setup.steady_gas() || stated.conditions.empty()) return;
  std::map<std::string, std::set<int>> overlaps;  // Each group shares faces with itself too.
  std::map<std::string, int> groups;
  for (const mesh::Side side : mesh::boundary_sides(raw.mesh)) {
    const mesh::TaggedFace* tag = mesh::find_tag(raw, side);
    for (const int g : tag != nullptr ? tag->groups : std::vector<int>()) {
      groups[raw.groups[g].name] = g;
      overlaps[raw.groups[g].name].insert(tag->groups.begin(), tag->groups.end());
    }
  }
  const auto is_free = [&](int g) { return setup.condition_names[g].empty(); };
  for (const auto& [name, kind] : stated.conditions) {
    const std::string type = kind == "wall" ? default_wall(setup) : kind;
    if (groups.count(name) == 0 || (type == "farfield" && !setup.freestream) ||
        !std::all_of(overlaps[name].begin(), overlaps[name].end(), is_free))
      continue;
    setup.model.conditions[groups[name]] = read_condition(
        file.with({"boundary.stated_by_mesh=" + type}), "boundary.stated_by_mesh", setup);
    setup.condition_names[groups[name]] = type;
    notice(fmt::format("the case gives '{}' no condition, so it is a {}, as the mesh file says",
                       name, type));
  }
}

}  // namespace rankine::cases
