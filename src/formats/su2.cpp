#include "formats/su2.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "rankine/error.hpp"

namespace rankine::formats {
namespace {

class Su2Parser {
 public:
  Su2Parser(const std::string& text, const Notice& notice)
      : lines_(split(text, "\n", true)), notice_(notice) {}

  CellList parse() {
    size_t markers = 0;
    bool open_marker = false;
    // SU2 looks for its keys, and skips all other lines between the lists.
    while (advance()) {
      const bool follows_list = std::exchange(in_list_, false);
      if (key_ == "ndime") {
        dimension_ = static_cast<int>(count());
        if (dimension_ != 2 && dimension_ != 3) reject("NDIME must be 2 or 3");
        list_.dimension = dimension_;
      } else if (key_ == "nzone" && count() > 1) {
        reject("it has several zones, and Rankine takes one");
      } else if (key_ == "nelem") {
        for (size_t k = count(); k > 0; --k) list_.cells.push_back(read_element(dimension_));
      } else if (key_ == "npoin") {
        for (size_t k = count(); k > 0; --k) read_point();
      } else if (key_ == "nmark") {
        markers = count();
      } else if (key_ == "marker_tag") {
        list_.parts.push_back({value_});
        open_marker = true;
      } else if (key_ == "marker_elems") {
        if (list_.parts.empty()) reject("MARKER_ELEMS comes before any MARKER_TAG");
        open_marker = false;
        for (size_t k = count(); k > 0; --k)
          list_.parts.back().faces.push_back(read_element(dimension_ - 1).nodes);
      } else if (key_ == "aoa_offset") {
        list_.statements.angle = numbers(1)[0];
      } else if (key_ == "aos_offset") {
        list_.statements.sideslip = numbers(1)[0];
      } else if (key_.empty() && follows_list && to_number(split(value_, " \t")[0])) {
        notice_(
            fmt::format("warning: a list is longer than its count says. Like SU2, Rankine skips "
                        "its rest, from line {} on",
                        next_));
      }
    }
    if (dimension_ == 0)
      throw InputError("it has no line NDIME=. An SU2 mesh has one, and is text");
    if (list_.points.empty() || list_.parts.size() < std::max<size_t>(markers, 1) || open_marker)
      throw InputError("it is cut short, or has no points or no markers. Export or copy it again");
    return list_;
  }

 private:
  [[noreturn]] void reject(const std::string& cause) const {
    throw InputError(
        fmt::format("line {}: {}. Correct it, or export the mesh again", next_, cause));
  }

  /// Goes to the next line that is no comment. It is KEY= VALUE, or else a value with no key.
  bool advance() {
    while (next_ < lines_.size()) {
      const std::string_view line = lines_[next_++];
      const std::string text = trim(std::string(line.substr(0, line.find('%'))));
      if (text.empty() || text[0] == '#') continue;
      const size_t equals = text.find('=');
      key_ = equals == std::string::npos ? "" : lowercase(trim(text.substr(0, equals)));
      value_ = trim(text.substr(equals + 1));
      return true;
    }
    return false;
  }

  /// The first `least` numbers of the line. Writers add an index, or more, after them.
  std::vector<double> numbers(size_t least) const {
    const std::vector<std::string_view> words = split(value_, " \t");
    if (words.size() < least) reject(fmt::format("it needs {} numbers", least));
    std::vector<double> values;
    for (size_t k = 0; k < least; ++k) {
      const std::optional<double> value = to_number(words[k]);
      if (!value) reject(fmt::format("'{}' is not a number", words[k]));
      values.push_back(*value);
    }
    return values;
  }

  size_t whole(double value) const {
    if (value < 0 || value > 1e15 || value != std::floor(value))
      reject(fmt::format("{} is no count and no index", value));
    return static_cast<size_t>(value);
  }
  size_t count() const { return whole(numbers(1)[0]); }

  void advance_in_list() {
    if (dimension_ == 0) reject("NDIME= must come first");
    if (!advance()) throw InputError("it is cut short. Export or copy it again");
    if (!key_.empty()) reject("a list is shorter than its count says");
    in_list_ = true;
  }

  void read_point() {
    advance_in_list();
    std::vector<double> point = numbers(dimension_);
    point.resize(3);
    list_.points.insert(list_.points.end(), point.begin(), point.end());
  }

  CellList::Cell read_element(int dimension) {
    // VTK's numbers.
    static const std::map<size_t, Shape> shapes = {
        {3, Shape::segment},      {5, Shape::triangle},    {9, Shape::quadrilateral},
        {10, Shape::tetrahedron}, {12, Shape::hexahedron}, {13, Shape::prism},
        {14, Shape::pyramid}};
    advance_in_list();
    const auto found = shapes.find(count());
    if (found == shapes.end() || dimension_of(found->second) != dimension)
      reject(fmt::format(
          "the type {} is no straight element of {} dimensions, and SU2's curved ones are not read",
          count(), dimension));
    CellList::Cell cell{found->second, {}};
    const std::vector<double> values = numbers(1 + corners_of(cell.shape));
    for (size_t k = 1; k < values.size(); ++k) cell.nodes.push_back(whole(values[k]));
    return cell;
  }

  std::vector<std::string_view> lines_;
  const Notice& notice_;
  size_t next_ = 0;
  bool in_list_ = false;
  std::string key_, value_;
  int dimension_ = 0;
  CellList list_;
};

}  // namespace

CellList parse_su2(const std::string& text, const Notice& notice) {
  return Su2Parser(text, notice).parse();
}

}  // namespace rankine::formats
