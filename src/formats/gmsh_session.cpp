#include "formats/gmsh_session.hpp"

#include <gmsh.h>
#include <unistd.h>
#ifdef _OPENMP
#include <omp.h>
#endif

#include <fstream>

#include "rankine/error.hpp"

namespace rankine::formats {

namespace fs = std::filesystem;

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

PrivateFolder::PrivateFolder() {
  std::string folder = (fs::temp_directory_path() / "rankine-XXXXXX").string();
  if (mkdtemp(folder.data()) == nullptr) throw std::runtime_error("cannot create " + folder);
  path_ = fs::absolute(folder);
}

PrivateFolder::~PrivateFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

std::string PrivateFolder::write(const fs::path& name, const std::string& bytes) const {
  const fs::path file = path_ / name;
  fs::remove(file);  // It may be a link to a file of the user's.
  if (!(std::ofstream(file, std::ios::binary) << bytes << std::flush))
    throw std::runtime_error("cannot write " + file.string());
  return file.string();
}

GmshLog attempt(const std::function<void()>& call) {
  gmsh::logger::start();
  GmshLog log;
  try {
    call();
  } catch (const std::exception& thrown) {
    log.error = thrown.what();
  } catch (...) {  // Gmsh 4.8 throws strings and integers.
    log.error = "an error with no message";
  }
  std::vector<std::string> lines;
  gmsh::logger::get(lines);
  gmsh::logger::stop();
  for (auto line = lines.rbegin(); line != lines.rend(); ++line) {
    if (line->rfind("Error: ", 0) == 0) log.error = line->substr(7);
    if (line->rfind("Warning: ", 0) == 0) log.warnings.push_back(line->substr(9));
  }
  return log;
}

GmshLog checked(const std::function<void()>& call) {
  GmshLog log = attempt(call);
  if (log.error.empty()) return log;
  // Of a file in a private folder, the user knows only the name.
  const std::string folder = fs::absolute(fs::temp_directory_path() / "rankine-").string();
  if (const size_t at = log.error.find(folder); at != std::string::npos)
    log.error.erase(at, log.error.rfind('/', log.error.find('\'', at)) + 1 - at);
  throw InputError("Gmsh reports: " + log.error);
}

double get_option(const std::string& name) {
  double value = 0;
  gmsh::option::getNumber(name, value);
  return value;
}

void add_group(int dimension, const std::vector<int>& entities, int number,
               const std::string& name) {
  gmsh::model::addPhysicalGroup(dimension, entities, number);
  if (!name.empty()) gmsh::model::setPhysicalName(dimension, number, name);
}

void add_groups(int dimension, const Members& members, const std::vector<mesh::Group>& groups) {
  for (const auto& [g, entities] : members) {
    if (!groups[g].leftover()) add_group(dimension, entities, groups[g].number, groups[g].name);
  }
}

}  // namespace rankine::formats
