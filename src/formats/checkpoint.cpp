#include "formats/checkpoint.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "formats/mesh_archive.hpp"
#include "formats/text.hpp"
#include "mesh/geometry.hpp"
#include "rankine/error.hpp"

namespace rankine::formats {
namespace {

using nlohmann::json;
using post::Setup;

constexpr int format = 1;
constexpr std::string_view magic = "RANKINE CHECKPOINT ";

// Each struct names its stored numbers once, for writing and for reading.
template <class Progress, class Visit>
void visit_progress(Progress& p, const Visit& visit) {
  visit("next_degree", p.next_degree);
  visit("level", p.level);
  visit("attempt", p.attempt);
  visit("refinements", p.refinements);
  visit("iterations", p.iterations);
  visit("krylov_iterations", p.krylov_iterations);
  visit("direct_fallbacks", p.direct_fallbacks);
  visit("optimality", p.optimality);
  visit("steps", p.stage.steps);
  visit("quiet_steps", p.stage.quiet_steps);
  visit("short_steps", p.stage.short_steps);
  visit("idle_steps", p.stage.idle_steps);
  visit("least_residual", p.stage.least_residual);
  visit("balance", p.stage.balance);
  visit("distortion_weight", p.stage.distortion_weight);
  visit("regularization", p.stage.sqp.regularization);
  visit("penalty", p.stage.sqp.penalty);
  visit("linear_scale", p.stage.sqp.linear_scale);
}

template <class Round, class Visit>
void visit_round(Round& r, const Visit& visit) {
  visit("count", r.count);
  visit("failures", r.failures);
  visit("degree", r.degree);
  visit("vertices", r.vertices);
  visit("change", r.change);
}

template <class Record, class Visit>
void visit_record(Record& r, const Visit& visit) {
  visit("iteration", r.iteration);
  visit("degree", r.degree);
  visit("order", r.order);
  visit("elements", r.elements);
  visit("objective", r.objective);
  visit("enriched_residual", r.enriched_residual);
  visit("residual_norm", r.residual_norm);
  visit("optimality", r.optimality);
  visit("step_length", r.step_length);
  visit("regularization", r.regularization);
  visit("distortion_weight", r.distortion_weight);
  visit("krylov_iterations", r.krylov_iterations);
}

template <class Settings, class Visit>
void visit_settings(Settings& s, const Visit& visit) {
  visit("degree", s.degree);
  visit("order", s.order);
  visit("tracking", s.tracking);
  visit("tolerance", s.tolerance);
}

auto writer(json& to) {
  return [&to](const char* name, auto value) {
    to[name] = std::isnan(double(value)) ? HUGE_VAL : double(value);
  };
}

auto reader(const json& from) {
  return [&from](const char* name, auto& value) {
    using Type = std::decay_t<decltype(value)>;
    const double number = from.at(name).get<double>();
    require(number >= 0 && (std::is_same_v<Type, double> || number <= 1e9),
            "a counter is out of range");
    value = static_cast<Type>(number);
  };
}

/// As in format 1.
double stored_number(kernels::Contact contact) {
  using kernels::Contact;
  constexpr std::array stored = {Contact::free,   Contact::stream,     Contact::given,
                                 Contact::mirror, Contact::isothermal, Contact::adiabatic};
  return static_cast<double>(std::find(stored.begin(), stored.end(), contact) - stored.begin());
}

/// The numbers that define the problem in the solver's units.
struct Data {
  std::vector<double> values;
  std::map<size_t, double> units;  ///< Of the changes in some. For the rest it is 1.
};

Data list_data(const Setup& setup) {
  constexpr double viscosity_unit = 5;  // A layer thickens only as the root of it.
  std::vector<double> data = {setup.gas() ? setup.gas()->gamma : 0};
  std::map<size_t, double> units;
  const Row ones = Row::Ones(setup.model.physics->components());
  for (const double value : setup.model.physics->flux(setup.model.physics->from_primitive(ones),
                                                      Row::LinSpaced(setup.dimension, 0.6, 0.7))) {
    data.push_back(value);
  }
  const auto add = [&](const std::vector<kernels::Formula>& formulas) {
    for (const kernels::Formula& formula : formulas) {
      for (const kernels::Instruction& step : formula)
        data.push_back(static_cast<double>(step.operation) + step.argument);
    }
  };
  for (const dg::Condition& condition : setup.model.conditions) {
    data.push_back(static_cast<double>(condition.kind));
    const size_t first = data.size();
    add(condition.data);
    // A wall's temperature is given by a pressure and a density of any size.
    if (kernels::is_no_slip(condition.contact) && data.size() > first)
      units[first] = units[data.size() - 1] = std::max(1.0, std::abs(data[first]));
    if (setup.viscous()) data.push_back(stored_number(condition.contact));
  }
  const size_t first = data.size();
  add(setup.model.source);
  // That of an axis follows from the rest, and has the user's units in it.
  for (size_t k = first; setup.axisymmetric && k < data.size(); ++k) units[k] = HUGE_VAL;
  if (setup.model.viscosity > 0) data.push_back(setup.model.viscosity);
  if (const std::optional<kernels::Transport>& own = setup.model.transport) {
    units[data.size()] = viscosity_unit;
    data.insert(data.end(), {std::log(own->scale), own->sutherland, own->prandtl});
  }
  if (setup.gas() && setup.gas()->air)
    data.insert(data.end(), {std::log(setup.units.primitive[0]), std::log(setup.units.speed)});
  const tracking::Settings& settings = setup.settings;
  if (settings.objective == tracking::Objective::deviation) {
    const Matrix weights = settings.deviation.weight.transpose() * settings.deviation.weight;
    data.insert(data.end(), weights.data(), weights.data() + weights.size());
    data.push_back(settings.deviation.alpha);
  }
  if (settings.restricted()) data.push_back(static_cast<double>(settings.motion.freedom));
  data.insert(data.end(), settings.motion.leaders.begin(), settings.motion.leaders.end());
  return {data, units};
}

double data_change(const std::vector<double>& before, const Data& now) {
  if (before.size() != now.values.size()) return HUGE_VAL;
  double change = 0;
  for (size_t k = 0; k < before.size(); ++k) {
    const double unit = now.units.count(k) > 0 ? now.units.at(k) : 1;
    change = std::max(change, std::abs(before[k] - now.values[k]) / unit);
  }
  return change;
}

/// By group: the length of its boundary, and the integral of the position along it. In 1D, the
/// ends; in 3D, sums over the pieces.
Matrix outline(const mesh::Mesh& mesh, int groups) {
  if (mesh.dimension == 1) return mesh::bounding_box(mesh);
  Matrix moments = Matrix::Zero(groups, mesh.dimension + 1);
  for (const mesh::Patch& patch : *mesh.patches) {
    for (const Matrix& piece : patch.surface.pieces()) {
      moments(patch.group, 0) += piece.rowwise().norm().mean();
      moments.row(patch.group).tail(3) += piece.colwise().mean();
    }
    if (mesh.dimension == 3) continue;
    constexpr int samples = 64;
    const double step = patch.curve.length() / samples;
    moments(patch.group, 0) += patch.curve.length();
    for (int k = 0; k < samples; ++k)
      moments.row(patch.group).tail(2) += step * patch.curve.at((k + 0.5) * step).position;
  }
  return moments;
}

bool has_boundary_of(const Setup& setup, const mesh::Mesh& mesh) {
  const int groups = static_cast<int>(setup.groups.size());
  return outline(mesh, groups).isApprox(outline(setup.mesh, groups), 1e-4);
}

/// The far field that is made for an airfoil goes with the Mach number and the accuracy.
bool has_airfoil_of(const Setup& setup, const mesh::Mesh& mesh) {
  if (!setup.request.unbounded) return false;
  const int wall = setup.groups[0].label() == "airfoil" ? 0 : 1;
  return outline(mesh, 2).row(wall).isApprox(outline(setup.mesh, 2).row(wall), 1e-4);
}

std::string unmended_source(const Setup& setup) {
  return setup.mesh_source.substr(0, setup.mesh_source.rfind(mended_mark));
}

std::string law_name(const Setup& setup) {
  return fmt::format("{}{} with {} components",
                     setup.spacetime        ? "space-time "
                     : setup.dimension == 1 ? "1D "
                     : setup.dimension == 3 ? "3D "
                                            : "",
                     setup.equations, setup.model.physics->components());
}

/// Reads through CBOR, and stops where it nests deeply enough to exhaust the stack of a recursive
/// reader. It leaves other faults to that reader.
class DepthCheck final : public json::json_sax_t {
 public:
  bool too_deep() const { return depth_ >= 16; }

  bool start_object(size_t) override { return ++depth_, !too_deep(); }
  bool start_array(size_t) override { return ++depth_, !too_deep(); }
  bool end_object() override { return --depth_, true; }
  bool end_array() override { return --depth_, true; }
  bool null() override { return true; }
  bool boolean(bool) override { return true; }
  bool number_integer(number_integer_t) override { return true; }
  bool number_unsigned(number_unsigned_t) override { return true; }
  bool number_float(number_float_t, const string_t&) override { return true; }
  bool string(string_t&) override { return true; }
  bool binary(binary_t&) override { return true; }
  bool key(string_t&) override { return true; }
  bool parse_error(size_t, const std::string&, const json::exception&) override { return false; }

 private:
  int depth_ = 0;
};

json unseal(const std::string& bytes) {
  if (bytes.compare(0, magic.size(), magic) != 0)
    throw InputError("is not a checkpoint of Rankine");
  const long version = std::strtol(bytes.c_str() + magic.size(), nullptr, 10);
  if (version > format) {
    throw InputError(fmt::format(
        "has format {}, and this version reads up to {}. Use a later Rankine", version, format));
  }
  const std::string payload = bytes.substr(bytes.find('\n') + 1);
  require(seal_checkpoint(payload) == bytes, "it does not match its checksum");
  DepthCheck check;
  json::sax_parse(payload, &check, json::input_format_t::cbor);
  require(!check.too_deep(), "it is nested too deeply");
  return json::from_cbor(payload);
}

Checkpoint unpack(const json& root, const Setup& setup) {
  if (root.at("law") != law_name(setup)) {
    throw InputError(fmt::format("is of {}, and the case is of {}",
                                 root.at("law").get<std::string>(), law_name(setup)));
  }
  const bool other_faces = root.at("mesh_source") != setup.mesh_source;
  if (other_faces && root.at("mesh_source") != unmended_source(setup)) {
    throw InputError(fmt::format("is of another mesh: it has {}, and the case has {}",
                                 root.at("mesh_source").get<std::string>(), setup.mesh_source));
  }
  const int groups = static_cast<int>(setup.groups.size()),
            components = setup.model.physics->components();
  // A CGNS file may offer more names than when the checkpoint was made. They come last.
  if (root.at("groups") > groups)
    throw InputError("is of another mesh: their boundary groups differ");
  const Patches patches = unpack_patches(root.at("patches"), groups, setup.dimension);
  const Matrix units = unpack_matrix(root.at("units"), 2, setup.dimension);
  require((units.row(1).array() > 0).all(), "its unit of length is not positive");
  const Row origin = (setup.units.origin - units.row(0)).cwiseQuotient(units.row(1));
  const Row scale = setup.units.length.cwiseQuotient(units.row(1));

  Checkpoint checkpoint;
  tracking::Progress& progress = checkpoint.progress;
  for (const auto& [name, mesh] : {std::pair("mesh", &progress.mesh),
                                   {"initial", &progress.initial},
                                   {"solved", &progress.solved}}) {
    *mesh = unpack_cells(root.at(name), patches, setup.dimension, components);
    require(!mesh->cells.empty() || mesh == &progress.solved, "it has no elements");
    if (!origin.isZero(0) || !scale.isOnes(0)) mesh::rescale(*mesh, origin, scale);
  }
  if (other_faces
          ? !mesh::bounding_box(progress.mesh).isApprox(mesh::bounding_box(setup.mesh), 0.02)
          : !has_boundary_of(setup, progress.mesh)) {
    if (has_airfoil_of(setup, progress.mesh))
      return {
          driver::begin(setup.mesh, setup.settings), {}, "its far field is at another distance"};
    throw InputError("is of another mesh: their boundaries differ");
  }
  visit_progress(progress, reader(root.at("progress")));
  progress.finding_shocks = root.value("finding_shocks", false);
  progress.plane_shocks = root.value("plane_shocks", false);
  progress.stage.first_residual = root.value("first_residual", 1e300);
  progress.cut = root.value("cut", false);
  progress.shock_free = root.value("shock_free", false);
  progress.has_wake = root.value("has_wake", false);
  progress.mixes = root.value("mixes", false) && setup.gas() && setup.dimension == 2;
  progress.viscous = root.value("viscous", false) && setup.viscous();
  progress.captured = root.contains("round");
  if (progress.captured) {
    visit_round(progress.round, reader(root.at("round")));
    progress.round.unfinished = root.value("unfinished", 0);
    const auto band = root.value("shock_band", std::vector<double>());
    auto next = band.begin();
    progress.round.band.visit([&](double& value) {
      if (next != band.end()) value = *next++;
      require(std::isfinite(value), "a value is not a number");
    });
    require(setup.gas() && setup.dimension == 2 && progress.round.degree > 0 &&
                progress.round.vertices < 1e8,
            "its round is out of range");
  }
  progress.last_mesh = root.value("last_mesh", false);
  progress.continued = root.value("continued", false);
  progress.standard = {root.value("standard_estimate", 0.0), root.value("standard_captured", 0)};
  progress.circulation = root.value("circulation", 0.0);
  require(std::isfinite(progress.circulation), "a value is not a number");
  progress.leaders = root.value("leaders", std::vector<int>());
  for (const int vertex : progress.leaders)
    require(vertex >= 0 && !mesh::cells_around(progress.mesh, vertex).empty(),
            "a leading vertex is missing");
  int phase = 0;
  reader(root.at("progress"))("phase", phase);
  require(phase <= static_cast<int>(tracking::Phase::enter), "its phase is unknown");
  progress.phase = static_cast<tracking::Phase>(phase);

  tracking::Settings before;
  visit_settings(before, reader(root.at("settings")));
  require(std::max({progress.next_degree, progress.captured ? progress.round.degree : 0,
                    progress.mesh.degree, progress.solved.degree}) <= before.degree,
          "its degrees disagree");
  checkpoint.given_up = driver::resume(
      progress, before, driver::follow_degree(setup.settings, setup.accuracy, progress.mesh),
      data_change(root.at("data").get<std::vector<double>>(), list_data(setup)));

  for (const json& stored : root.at("history")) {
    if (progress.iterations == 0) break;  // The problem has changed, and its history begins here.
    tracking::Record& record = checkpoint.history.emplace_back();
    visit_record(record, reader(stored));
    record.phase = stored.at("phase").get<std::string>();
  }
  return checkpoint;
}

}  // namespace

std::string seal_checkpoint(const std::string& payload) {
  return fmt::format("{}{} {}\n", magic, format, checksum(payload)) + payload;
}

std::string encode_checkpoint(const Setup& setup, const tracking::Progress& progress,
                              const std::vector<tracking::Record>& history) {
  json root = {
      {"law", law_name(setup)},
      {"data", list_data(setup).values},
      {"mesh_source",
       has_boundary_of(setup, progress.mesh) ? setup.mesh_source : unmended_source(setup)},
      {"groups", setup.groups.size()},
      {"units",
       pack_matrix(
           (Matrix(2, setup.dimension) << setup.units.origin, setup.units.length).finished())},
      {"primitive_scale", pack_matrix(setup.units.primitive)},
      {"patches", pack_patches(*progress.mesh.patches)},
      {"mesh", pack_cells(progress.mesh)},
      {"initial", pack_cells(progress.initial)},
      {"solved", pack_cells(progress.solved)},
      {"leaders", progress.leaders},
      {"finding_shocks", progress.finding_shocks},
      {"plane_shocks", progress.plane_shocks},
      {"cut", progress.cut},
      {"shock_free", progress.shock_free},
      {"has_wake", progress.has_wake},
      {"viscous", progress.viscous},
      {"last_mesh", progress.last_mesh},
      {"continued", progress.continued},
      {"standard_estimate", progress.standard.estimate},
      {"standard_captured", progress.standard.captured},
      {"circulation", progress.circulation},
      {"first_residual", progress.stage.first_residual},
      {"history", json::array()}};
  visit_progress(progress, writer(root["progress"]));
  writer(root["progress"])("phase", static_cast<int>(progress.phase));
  if (progress.mixes) root["mixes"] = true;
  if (progress.captured) {
    visit_round(progress.round, writer(root["round"]));
    root["unfinished"] = progress.round.unfinished;
    kernels::ShockBand(progress.round.band).visit([&](double value) {
      root["shock_band"].push_back(value);
    });
  }
  const tracking::Settings settings =
      driver::follow_degree(setup.settings, setup.accuracy, progress.mesh);
  visit_settings(settings, writer(root["settings"]));
  for (const tracking::Record& record : history) {
    json stored = {{"phase", record.phase}};
    visit_record(record, writer(stored));
    root["history"].push_back(stored);
  }
  std::string payload;
  json::to_cbor(root, payload);
  return seal_checkpoint(payload);
}

Checkpoint decode_checkpoint(const std::string& bytes, const Setup& setup) {
  try {
    return unpack(unseal(bytes), setup);
  } catch (const json::exception& error) {
    throw InputError(std::string("is damaged: ") + error.what());
  }
}

}  // namespace rankine::formats
