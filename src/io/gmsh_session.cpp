#include "io/gmsh_session.hpp"

#include <fmt/format.h>
#include <gmsh.h>
#include <unistd.h>
#ifdef _OPENMP
#include <omp.h>
#endif

#include <cmath>
#include <fstream>
#include <regex>

#include "io/text.hpp"
#include "rankine/error.hpp"

namespace rankine::io {
namespace {

namespace fs = std::filesystem;

constexpr int most_fields = 1000;

/// Runs a call to Gmsh, and returns the first error that it logs.
template <class Call>
std::string attempt(const Call& call) {
  gmsh::logger::start();
  std::string error;
  try {
    call();
  } catch (const std::exception& thrown) {
    error = thrown.what();
  } catch (...) {  // Gmsh 4.8 throws strings and integers.
    error = "an error with no message";
  }
  std::vector<std::string> log;
  gmsh::logger::get(log);
  gmsh::logger::stop();
  for (auto line = log.rbegin(); line != log.rend(); ++line) {
    if (line->rfind("Error: ", 0) == 0) error = line->substr(7);
  }
  return error;
}

/// The same, with the error as an InputError.
template <class Call>
void checked(const Call& call) {
  std::string error = attempt(call);
  if (error.empty()) return;
  // The caller names the file, and Gmsh would name its private copy.
  error = std::regex_replace(error, std::regex("'[^']*/rankine-\\w{6}/[^']*',? ?"), "");
  throw InputError("Gmsh reports: " + error);
}

/// A file in a folder of its own, which goes when this object does.
class PrivateCopy {
 public:
  PrivateCopy(const std::string& name, const std::string& bytes) {
    std::string folder = (fs::temp_directory_path() / "rankine-XXXXXX").string();
    if (mkdtemp(folder.data()) == nullptr) throw std::runtime_error("cannot create " + folder);
    path_ = fs::path(folder) / name;
    if (!(std::ofstream(path_, std::ios::binary) << bytes << std::flush)) {
      throw std::runtime_error("cannot write " + path_.string());
    }
  }
  ~PrivateCopy() {
    std::error_code ignored;
    fs::remove_all(path_.parent_path(), ignored);
  }
  PrivateCopy(const PrivateCopy&) = delete;
  PrivateCopy& operator=(const PrivateCopy&) = delete;

  const fs::path& path() const { return path_; }

 private:
  fs::path path_;
};

double get_option(const std::string& name) {
  double value = 0;
  gmsh::option::getNumber(name, value);
  return value;
}

/// Meshes the model, and returns the number of simplices that it makes.
double generate(int dimension, double size_factor) {
  gmsh::option::setNumber("Mesh.CharacteristicLengthFactor", size_factor);
  checked([=] {
    gmsh::model::mesh::clear();
    gmsh::model::mesh::generate(dimension);
  });
  double cells = 0;
  for (const int entity : domain_entities(dimension)) {
    std::vector<int> types;
    std::vector<std::vector<size_t>> elements, nodes;
    gmsh::model::mesh::getElements(types, elements, nodes, dimension, entity);
    for (size_t k = 0; k < types.size(); ++k) {
      cells += static_cast<double>(nodes[k].size() - dimension * elements[k].size());
    }
  }
  return cells;
}

/// Searches for the size factor that gives the count nearest to `wanted`, and leaves that mesh.
/// Returns whether it is within a quarter of that.
bool generate_about(int dimension, double wanted, double factor) {
  double best = factor, best_miss = HUGE_VAL, last = factor;
  for (int attempt = 0; attempt < 12 && best_miss > 0.05; ++attempt) {
    const double ratio = generate(dimension, last = factor) / wanted;
    if (ratio == 0) return true;
    if (std::abs(std::log(ratio)) < best_miss) {
      best_miss = std::abs(std::log(ratio));
      best = factor;
    }
    factor *= std::pow(ratio, (attempt < 6 ? 1 : 0.6) / dimension);
  }
  if (best != last) generate(dimension, best);
  return best_miss < std::log(1.25);
}

/// Takes away what keeps a script's mesh from following the size factor.
void drop_constraints() {
  gmsh::model::mesh::removeConstraints();
  // Gmsh 4.8 cannot list its fields, and ignores the removal of one that is not there.
  for (int field = 1; field < most_fields; ++field) gmsh::model::mesh::field::remove(field);
  gmsh::model::mesh::field::setAsBackgroundMesh(-1);
}

/// Removes the fields of type BoundaryLayer, and returns whether there were any. Gmsh 4.8 cannot
/// tell a field's type, but only these have the option that is set here.
bool drop_boundary_layers() {
  bool any = false;
  for (int field = 1; field < most_fields; ++field) {
    if (!attempt([&] { gmsh::model::mesh::field::setNumber(field, "Quads", 0); }).empty()) continue;
    gmsh::model::mesh::field::remove(field);
    any = true;
  }
  return any;
}

/// The text of an ASCII mesh without spaces at the ends of its lines, or blank lines.
std::string tidy_lines(const std::string& text) {
  std::string tidy;
  for (size_t begin = 0; begin < text.size();) {
    const size_t end = std::min(text.find('\n', begin), text.size());
    const std::string line = trim(text.substr(begin, end - begin));
    if (!line.empty()) tidy += line + '\n';
    begin = end + 1;
  }
  return tidy;
}

}  // namespace

GmshSession::GmshSession() {
#ifdef _OPENMP
  threads_ = omp_get_max_threads();
#endif
  gmsh::initialize(0, nullptr, false);
  gmsh::option::setNumber("General.Terminal", 0);
  // An error thrown from within Gmsh's parallel regions would end the program; read its log
  // instead.
  gmsh::option::setNumber("General.AbortOnError", 0);
}

GmshSession::~GmshSession() {
  gmsh::finalize();

#ifdef _OPENMP
  omp_set_num_threads(threads_);
#endif
}

std::vector<int> domain_entities(int dimension) {
  gmsh::vectorpair entities;
  gmsh::model::getEntities(entities, dimension);
  std::vector<int> all, grouped;
  for (const auto& entity : entities) {
    const int tag = entity.second;
    std::vector<int> groups;
    gmsh::model::getPhysicalGroupsForEntity(dimension, tag, groups);
    all.push_back(tag);
    if (!groups.empty()) grouped.push_back(tag);
  }
  return grouped.empty() ? all : grouped;
}

void load_geometry(const fs::path& path) {
  const std::string bytes = read_file(path, "geometry"), text = decode_text(bytes);
  // Gmsh drops a last statement that has no line end. The script stays in place where it can, since
  // it may include its neighbours.
  const bool in_place = text.find("Include") != std::string::npos ||
                        text.find("Merge") != std::string::npos ||
                        text.find("ShapeFromFile") != std::string::npos;
  // Exit would end this program too.
  std::smatch exit;
  const bool exits = std::regex_search(text, exit, std::regex(R"((^|[\n;])[ \t]*Exit[ \t]*;)"));
  if (exits && in_place)
    throw InputError("it has an Exit command, which would end Rankine. Remove it");
  const PrivateCopy copy(path.stem().string() + ".geo",
                         (exits ? exit.prefix().str() + exit.str(1) : text) + "\n");
  checked([&] { gmsh::open((in_place ? path : copy.path()).string()); });
  gmsh::option::setNumber("General.Terminal", 0);
}

void mesh_geometry(int dimension, const MeshingOptions& options, const Notice& notice) {
  gmsh::option::setNumber("Mesh.ElementOrder", 1);  // Walls are curved from the geometry later.
  if (dimension == 2 && drop_boundary_layers())
    notice("dropped the script's BoundaryLayer field, since inviscid flow has no such layer");
  if (!options.algorithm.empty()) {
    const std::map<std::string, int> codes = {{"meshadapt", 1}, {"delaunay", 5}, {"frontal", 6}};
    gmsh::option::setNumber("Mesh.Algorithm", codes.at(options.algorithm));
  }
  if (options.elements > 0 || options.size_factor != 1) {
    gmsh::option::setNumber("Mesh.FlexibleTransfinite", 1);
  }
  const double own_factor = get_option("Mesh.CharacteristicLengthFactor");
  if (options.elements == 0) {
    const double estimate = options.size_factor < 0.3 ? generate(dimension, own_factor) /
                                                            std::pow(options.size_factor, dimension)
                                                      : 0;
    if (estimate > options.most_cells) {
      throw InputError(
          fmt::format("a size factor of {} would give about {:.1g} elements, and the "
                      "memory of this machine holds {:.1g}. Raise mesh.size_factor",
                      options.size_factor, estimate, options.most_cells));
    }
    generate(dimension, own_factor * options.size_factor);
  } else if (!generate_about(dimension, options.elements, own_factor)) {
    drop_constraints();
    notice(
        "dropped the script's size fields and transfinite constraints to come nearer to "
        "mesh.elements");
    generate_about(dimension, options.elements, own_factor);
  }
  if (dimension < 3) return;
  for (const char* name :
       {"Mesh.HighOrderOptimize", "Mesh.SecondOrderLinear", "Mesh.SecondOrderIncomplete"})
    gmsh::option::setNumber(name, 0);
  checked([] { gmsh::model::mesh::setOrder(4); });
}

void load_mesh(const fs::path& path) {
  std::string bytes = read_file(path, "mesh");
  const std::string header = tidy_lines(decode_text(bytes.substr(0, 200)));
  if (header.rfind("$MeshFormat\n", 0) != 0 && header.rfind("$Comments\n", 0) != 0) {
    throw InputError(
        std::string(header.empty() ? "it is empty" : "it does not start with $MeshFormat") +
        ". Save it from Gmsh in MSH 2.2 or 4.1; a script must be named .geo");
  }
  double version = 0;
  int binary = 0;
  std::sscanf(header.c_str(), "$MeshFormat %lf %d", &version, &binary);
  if (binary == 0) bytes = tidy_lines(decode_text(bytes));
  const std::string whole = trim(bytes);
  const size_t last_line = whole.rfind('\n') + 1;
  const bool closed = whole.compare(last_line, 4, "$End") == 0 &&
                      whole.find("$" + whole.substr(last_line + 4) + "\n") != std::string::npos;
  if (!closed || whole.find("$EndNodes") == std::string::npos ||
      whole.find("$EndElements") == std::string::npos) {
    throw InputError("it is cut short, or has no nodes or elements. Save or copy it again");
  }
  // Gmsh would run a script named FILE.opt that lay beside the original.
  const PrivateCopy copy("mesh.msh", bytes);
  checked([&] { gmsh::open(copy.path().string()); });
}

}  // namespace rankine::io
