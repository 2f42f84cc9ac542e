#include "formats/geo.hpp"

#include <fmt/format.h>
#include <gmsh.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <set>

#include "formats/files.hpp"
#include "formats/geo_text.hpp"
#include "formats/gmsh_session.hpp"
#include "rankine/error.hpp"

namespace rankine::formats {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view exit_mark = "the script ends at the Exit on its line ";

/// A script and those that it includes by name, in the form in which Gmsh may run them.
class Scripts {
 public:
  Scripts(const fs::path& first, const Parameters& parameters, bool tuned,
          const PrivateFolder& folder)
      : first_(fs::canonical(fs::absolute(first).parent_path()) / first.filename()),
        parameters_(parameters),
        folder_(folder),
        tuned_(tuned) {
    add(first_);
    for (const auto& [name, value] : parameters) {
      if (words_.count(name) == 0)
        throw InputError(fmt::format("it has no variable '{}' for [parameters] to set.{}", name,
                                     suggest(name, {words_.begin(), words_.end()})));
      // On the first line, so that the others keep their numbers.
      texts_[first_].insert(0, fmt::format("{} = {}; ", name, value));
      changed_ = true;
    }
  }

  /// The names of the statements that only tune the cells.
  const std::set<std::string>& tuning() const { return tuning_; }

  /// The file to open. A script that reads other files must seem to be among them, so it runs in
  /// its place, or in a private tree of links with the changed scripts in it.
  std::string prepare() const {
    if (!reads_files_) return folder_.write(first_.stem().string() + ".geo", texts_.at(first_));
    if (!changed_) return first_.string();
    for (const auto& [path, text] : texts_) {
      mirror(path.parent_path());
      folder_.write(path.relative_path(), text);
    }
    return (folder_.path() / first_.relative_path()).string();
  }

 private:
  void add(const fs::path& path) {
    static const std::set<std::string> readers = {
        "Include",    "Merge",    "MergeWithBoundingBox", "ShapeFromFile",    "ListFromFile",
        "FileExists", "FileName", "CurrentDir",           "CurrentDirectory", "FixRelativePath"};
    const std::string bytes = read_file(path, "geometry"), whole = unify_text(bytes),
                      untuned = drop_tuning(whole, tuning_), &text = tuned_ ? whole : untuned;
    const std::vector<Token> tokens = list_tokens(text);
    // Gmsh drops a last statement that has no line end.
    std::string& safe = texts_[path] = text.empty() || text.back() != '\n' ? text + "\n" : text;
    std::string plain = bytes;
    plain.erase(std::remove(plain.begin(), plain.end(), '\r'), plain.end());
    changed_ = changed_ || safe != plain;
    for (size_t k = tokens.size(); k-- > 0;) {
      const Token& token = tokens[k];
      reads_files_ = reads_files_ || readers.count(token.text) > 0;
      const size_t next = text.find_first_not_of(" \t\n", token.begin + token.text.size());
      if (token.text == "Exit" && next != std::string::npos && text[next] == ';') {
        const auto line = 1 + std::count(text.data(), text.data() + token.begin, '\n');
        safe.replace(token.begin, token.text.size(), replace_exit(path, line));
        changed_ = true;
      }
      if (std::isalpha(static_cast<unsigned char>(token.text[0])) != 0) words_.insert(token.text);
      if (parameters_.count(token.text) > 0 && is_set_anew(text, tokens, k))
        safe.insert(token.begin, "unused_");
      if (k == 0 || token.text[0] != '"') continue;
      const fs::path named = token.text.substr(1, token.text.size() - 2);
      const std::string& command = tokens[k - 1].text;
      const bool merges = command.rfind("Merge", 0) == 0 && named.extension() == ".geo";
      if (command != "Include" && !merges) continue;
      const fs::path included = include(path.parent_path() / named);
      if (named.is_absolute() && !included.empty())
        safe.replace(token.begin + 1, token.text.size() - 2,
                     folder_.path().string() + included.string());
    }
  }

  /// Returns its path with no links and no dots, or nothing if the script has yet to write it.
  fs::path include(const fs::path& named) {
    std::error_code ignored;
    if (!fs::is_regular_file(named, ignored)) return {};
    fs::path path = fs::canonical(named.parent_path()) / named.filename();
    if (texts_.count(path) == 0) add(path);
    return path;
  }

  /// Abort leaves only the file that it is in.
  std::string replace_exit(const fs::path& path, long line) const {
    if (path == first_) return fmt::format("Warning(\"{}{}\"); Abort", exit_mark, line);
    std::string name = path.filename().string();
    std::replace_if(
        name.begin(), name.end(), [](char c) { return c == '"' || c == '%'; }, '?');
    return fmt::format("Error(\"line {} of '{}' has an Exit, which would end Rankine. Remove it\")",
                       line, name);
  }

  /// Makes a real folder of each on the way, with a link to each of its entries.
  void mirror(const fs::path& folder) const {
    if (folder.has_relative_path()) mirror(folder.parent_path());
    const fs::path copy = folder_.path() / folder.relative_path();
    if (fs::is_symlink(copy)) fs::remove(copy);
    fs::create_directory(copy);
    if (!fs::is_empty(copy)) return;
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored))
      fs::create_symlink(entry.path(), copy / entry.path().filename(), ignored);
  }

  fs::path first_;
  const Parameters& parameters_;
  std::set<std::string> words_, tuning_;
  const PrivateFolder& folder_;
  std::map<fs::path, std::string> texts_;
  bool tuned_, reads_files_ = false, changed_ = false;
};

/// A script can compute the name of a file that it includes. An Exit in that still ends the
/// process, and while this object lives it does so as for bad input.
class ExitGuard {
 public:
  ExitGuard(const fs::path& script, const PrivateFolder& folder)
      : script_(script), folder_(folder.path()) {
    [[maybe_unused]] static const int registered = std::atexit(report);
    active = this;
  }
  ~ExitGuard() { active = nullptr; }
  ExitGuard(const ExitGuard&) = delete;
  ExitGuard& operator=(const ExitGuard&) = delete;

 private:
  static void report() {
    if (active == nullptr) return;
    std::fprintf(stderr, "rankine: error: %s: a file that it includes has an Exit. Remove it\n",
                 active->script_.c_str());
    std::error_code ignored;
    fs::remove_all(active->folder_, ignored);
    std::fflush(nullptr);
    std::_Exit(2);
  }

  static inline const ExitGuard* active = nullptr;
  fs::path script_, folder_;
};

}  // namespace

std::set<std::string> list_tuning(const fs::path& path) {
  const PrivateFolder folder;
  const Parameters none;
  return Scripts(path, none, true, folder).tuning();
}

double load_geo(const fs::path& path, const Parameters& parameters, bool tuned,
                const Notice& notice) {
  const PrivateFolder folder;
  const std::string script = Scripts(path, parameters, tuned, folder).prepare();
  const ExitGuard guard(path, folder);
  const GmshLog log = checked([&] { gmsh::open(script); });
  gmsh::option::setNumber("General.Terminal", 0);
  for (const std::string& warning : log.warnings) {
    if (warning.find("open file") != std::string::npos)
      throw InputError("Gmsh reports: " + warning + ". Paths are relative to the script");
    if (warning.rfind(exit_mark, 0) != 0) continue;
    gmsh::vectorpair groups;
    gmsh::model::getPhysicalGroups(groups);
    if (groups.empty() || domain_entities(2).empty())
      throw InputError(warning + ", before it has a surface and physical groups. Remove that Exit");
    notice(warning);
  }
  const double scale = get_option("Mesh.ScalingFactor");
  if (!(scale > 0)) throw InputError("its Mesh.ScalingFactor is not positive. Remove it");
  if (scale != 1)
    notice(fmt::format("scaled the mesh by the script's Mesh.ScalingFactor of {}", scale));
  return scale;
}

}  // namespace rankine::formats
