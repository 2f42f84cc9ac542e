#include "formats/cgns_tree.hpp"

#ifdef RANKINE_CGNS
#include <cgns_io.h>
#endif
#include <dlfcn.h>
#include <fmt/format.h>

#include <array>
#include <cstdint>
#include <set>

#include "formats/text.hpp"
#include "rankine/error.hpp"

namespace rankine::formats {

#ifdef RANKINE_CGNS
namespace {

constexpr const char* library_name =
#include "cgns_library.inc"
    ;

void* find_symbol(const char* name, bool needed = true) {
  static void* const library = dlopen(library_name, RTLD_NOW);
  void* symbol = library == nullptr ? nullptr : dlsym(library, name);
  if (symbol != nullptr || !needed) return symbol;
  throw std::runtime_error(
      fmt::format("cannot load {} from {}. Install the CGNS library", name, library_name));
}

template <class... Parameters, class... Arguments>
void call(int (*)(Parameters...), const char* name, Arguments... arguments) {
  if (reinterpret_cast<int (*)(Parameters...)>(find_symbol(name))(arguments...) == CGIO_ERR_NONE)
    return;
  std::array<char, CGIO_MAX_ERROR_LENGTH + 1> message{};
  reinterpret_cast<decltype(&cgio_error_message)>(find_symbol("cgio_error_message"))(
      message.data());
  throw InputError(
      fmt::format("the CGNS library reports: {}. Export or copy it again", message.data()));
}

#define RANKINE_CGIO(function, ...) call(decltype(&(function)){}, #function, __VA_ARGS__)

class Reader {
 public:
  explicit Reader(const std::filesystem::path& path) {
    RANKINE_CGIO(cgio_open_file, path.c_str(), CGIO_MODE_READ, CGIO_FILE_NONE, &file_);
  }
  ~Reader() { close_(file_); }
  Reader(const Reader&) = delete;
  Reader& operator=(const Reader&) = delete;

  CgnsNode read_root() const {
    double id = 0;
    RANKINE_CGIO(cgio_get_root_id, file_, &id);
    CgnsNode root;
    root.children = read_children(id, 0);
    return root;
  }

 private:
  std::vector<CgnsNode> read_children(double parent, int depth) const {
    static const std::set<std::string> wanted = {"CGNSBase_t",
                                                 "Zone_t",
                                                 "ZoneType_t",
                                                 "GridCoordinates_t",
                                                 "DataArray_t",
                                                 "Elements_t",
                                                 "IndexRange_t",
                                                 "IndexArray_t",
                                                 "ZoneBC_t",
                                                 "BC_t",
                                                 "GridLocation_t",
                                                 "Family_t",
                                                 "FamilyName_t",
                                                 "AdditionalFamilyName_t",
                                                 "FamilyBC_t",
                                                 "ZoneGridConnectivity_t",
                                                 "GridConnectivity1to1_t",
                                                 "GridConnectivity_t",
                                                 "GridConnectivityType_t",
                                                 "GridConnectivityProperty_t",
                                                 "Periodic_t",
                                                 "\"int[IndexDimension]\""};
    constexpr int deepest = 7;  // Links can make a circle.
    int count = 0;
    RANKINE_CGIO(cgio_number_children, file_, parent, &count);
    std::vector<double> ids(count);
    if (count > 0) RANKINE_CGIO(cgio_children_ids, file_, parent, 1, count, &count, ids.data());
    std::vector<CgnsNode> children;
    for (const double id : ids) {
      std::array<char, CGIO_MAX_NAME_LENGTH + 1> name{}, label{};
      RANKINE_CGIO(cgio_get_label, file_, id, label.data());
      if (wanted.count(label.data()) == 0 || depth == deepest) continue;
      RANKINE_CGIO(cgio_get_name, file_, id, name.data());
      children.push_back({name.data(), label.data(), {}, {}, read_children(id, depth + 1)});
      read_data(id, children.back());
    }
    return children;
  }

  template <class Value>
  std::vector<Value> read_array(double id, const char* type) const {
    int rank = 0;
    std::array<cgsize_t, CGIO_MAX_DIMENSIONS> extents{};
    RANKINE_CGIO(cgio_get_dimensions, file_, id, &rank, extents.data());
    double size = rank > 0 ? 1 : 0;
    for (int k = 0; k < rank; ++k) size *= static_cast<double>(extents[k]);
    if (size < 0 || size > 1e9)
      throw InputError("an array has an impossible size. Export it again");
    std::vector<Value> values(static_cast<size_t>(size));
    if (size == 0) return values;
    // Before version 4 the typed call takes only HDF5, and from then on the other one is gone.
    if (constexpr const char* older = "cgio_read_all_data"; find_symbol(older, false) != nullptr) {
      call(static_cast<int (*)(int, double, void*)>(nullptr), older, file_, id, values.data());
    } else {
      RANKINE_CGIO(cgio_read_all_data_type, file_, id, type, values.data());
    }
    return values;
  }

  void read_data(double id, CgnsNode& node) const {
    std::array<char, CGIO_MAX_NAME_LENGTH + 1> code{};
    RANKINE_CGIO(cgio_get_data_type, file_, id, code.data());
    const std::string type = code.data();
    const auto take = [&](const auto& values) {
      node.numbers.assign(values.begin(), values.end());
    };
    if (type == "I4") take(read_array<int32_t>(id, code.data()));
    if (type == "I8") take(read_array<int64_t>(id, code.data()));
    if (type == "R4") take(read_array<float>(id, code.data()));
    if (type == "R8") take(read_array<double>(id, code.data()));
    if (type != "C1") return;
    std::vector<char> letters = read_array<char>(id, code.data());
    letters.push_back(0);
    node.text = trim(letters.data());
  }

  decltype(&cgio_close_file) close_ =
      reinterpret_cast<decltype(&cgio_close_file)>(find_symbol("cgio_close_file"));
  int file_ = 0;
};

}  // namespace

CgnsNode read_cgns_tree(const std::filesystem::path& path) { return Reader(path).read_root(); }
#else
CgnsNode read_cgns_tree(const std::filesystem::path&) {
  throw InputError(
      "this Rankine was built without the CGNS library. Install that, and build it again");
}
#endif

const CgnsNode* CgnsNode::find(const std::string& child) const {
  for (const CgnsNode& node : children) {
    if (node.name == child) return &node;
  }
  return nullptr;
}

const CgnsNode& CgnsNode::at(const std::string& child) const {
  if (const CgnsNode* node = find(child)) return *node;
  throw InputError(fmt::format("its node '{}' has no {}. Export it again", name, child));
}

std::vector<const CgnsNode*> CgnsNode::labelled(const std::string& wanted) const {
  std::vector<const CgnsNode*> nodes;
  for (const CgnsNode& node : children) {
    if (node.label == wanted) nodes.push_back(&node);
  }
  return nodes;
}

}  // namespace rankine::formats
