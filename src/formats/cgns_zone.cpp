#include "formats/cgns_zone.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "rankine/error.hpp"

namespace rankine::formats {
namespace {

constexpr int node_type = 2, mixed_type = 20;

/// The shape and the number of nodes of a type of the standard.
std::pair<Shape, int> describe_type(double type) {
  using S = Shape;
  // clang-format off
  static const std::map<double, std::pair<Shape, int>> types = {
      {3, {S::segment, 2}}, {4, {S::segment, 3}}, {24, {S::segment, 4}}, {40, {S::segment, 5}},
      {5, {S::triangle, 3}}, {6, {S::triangle, 6}}, {25, {S::triangle, 9}}, {26, {S::triangle, 10}},
      {41, {S::triangle, 12}}, {42, {S::triangle, 15}},
      {7, {S::quadrilateral, 4}}, {8, {S::quadrilateral, 8}}, {9, {S::quadrilateral, 9}},
      {27, {S::quadrilateral, 12}}, {28, {S::quadrilateral, 16}},
      {10, {S::tetrahedron, 4}}, {11, {S::tetrahedron, 10}},
      {12, {S::pyramid, 5}}, {14, {S::prism, 6}}, {17, {S::hexahedron, 8}}};
  // clang-format on
  if (types.count(type) > 0) return types.at(type);
  throw InputError(fmt::format(
      "it has elements of the CGNS type {}, which are polyhedra or of too high an order. Export it "
      "with straight cells, or with tetrahedra of order 2",
      type));
}

void require(bool condition, const CgnsNode& node) {
  if (!condition)
    throw InputError(
        fmt::format("its node '{}' does not fit its zone. Export it again", node.name));
}

}  // namespace

CgnsZone::CgnsZone(const CgnsNode& zone, CellList& list)
    : zone_(zone),
      list_(list),
      first_point_(list.points.size() / 3),
      first_cell_(list.cells.size()) {
  read_points();
  extents_[0] = size_;
  if (structured()) read_block();
  for (const CgnsNode* section : zone.labelled("Elements_t")) read_section(*section);
  end_of_cells_ = list.cells.size();
  for (const CgnsNode* conditions : zone.labelled("ZoneBC_t")) {
    for (const CgnsNode* condition : conditions->labelled("BC_t")) read_condition(*condition);
  }
  std::map<std::string, std::vector<Nodes>> unclaimed;
  for (const auto& [number, face] : faces_) {
    if (!face.claimed) unclaimed[face.section].push_back(face.corners);
  }
  for (const auto& [section, faces] : unclaimed) boundaries_.push_back({nullptr, section, faces});
}

std::vector<CgnsZone::Index> CgnsZone::indices(const CgnsNode& set) const {
  const bool is_range = set.label == "IndexRange_t";
  const size_t step = axes() * (is_range ? 2 : 1);
  require(!is_range || set.numbers.size() == step, set);
  std::vector<Index> found;
  for (size_t at = 0; at + step <= set.numbers.size(); at += step) {
    std::array<std::pair<long, long>, 3> range = {{{1, 1}, {1, 1}, {1, 1}}};
    double count = 1;
    for (size_t c = 0; c < axes(); ++c) {
      const double from = set.numbers[at + c], to = set.numbers[at + step - axes() + c];
      count *= std::abs(to - from) + 1;
      range[c] = std::minmax({std::lround(from), std::lround(to)});
    }
    require(count < 1e8, set);
    for (long k = range[2].first; k <= range[2].second; ++k) {
      for (long j = range[1].first; j <= range[1].second; ++j) {
        for (long i = range[0].first; i <= range[0].second; ++i) found.push_back({i, j, k});
      }
    }
  }
  return found;
}

std::optional<size_t> CgnsZone::find_point(const Index& index) const {
  size_t row = 0;
  for (size_t c = 3; c-- > 0;) {
    if (index[c] < 1 || static_cast<size_t>(index[c]) > extents_[c]) return std::nullopt;
    row = row * extents_[c] + index[c] - 1;
  }
  return first_point_ + row;
}

/// From a number of the zone's, which count from 1.
size_t CgnsZone::point(double number, const CgnsNode& user) const {
  require(number >= 1 && number <= static_cast<double>(size_), user);
  return first_point_ + static_cast<size_t>(number) - 1;
}

void CgnsZone::read_points() {
  const CgnsNode& grid = zone_.at("GridCoordinates");
  size_ = grid.at("CoordinateX").numbers.size();
  grid.at("CoordinateY");
  list_.points.resize(3 * (first_point_ + size_));
  for (size_t c = 0; c < 3; ++c) {
    const CgnsNode* values = grid.find(std::string("Coordinate") + "XYZ"[c]);
    if (values == nullptr) continue;
    require(values->numbers.size() == size_, *values);
    for (size_t k = 0; k < size_; ++k)
      list_.points[3 * (first_point_ + k) + c] = values->numbers[k];
  }
}

void CgnsZone::read_block() {
  require(static_cast<int>(zone_.numbers.size()) >= list_.dimension, zone_);
  for (int c = 0; c < list_.dimension; ++c)
    extents_[c] = static_cast<size_t>(std::max(0.0, zone_.numbers[c]));
  const size_t row = extents_[0], layer = row * extents_[1];
  require(layer * extents_[2] == size_, zone_);
  const bool solid = list_.dimension == 3;
  for (size_t k = 0; k + (solid ? layer : 0) < size_; ++k) {
    if (k % row == row - 1 || k % layer + row >= layer) continue;
    const size_t n = first_point_ + k;
    Nodes nodes = {n, n + 1, n + 1 + row, n + row};
    for (size_t c = 0; solid && c < 4; ++c) nodes.push_back(nodes[c] + layer);
    list_.cells.push_back({solid ? Shape::hexahedron : Shape::quadrilateral, nodes});
  }
}

void CgnsZone::read_section(const CgnsNode& section) {
  const std::vector<double>& range = section.at("ElementRange").numbers;
  require(!section.numbers.empty() && range.size() == 2, section);
  if (section.numbers[0] == node_type) return;
  const std::vector<double>& data = section.at("ElementConnectivity").numbers;
  auto number = static_cast<long>(range[0]);
  for (size_t at = 0; at < data.size(); ++number) {
    const auto [shape, size] =
        describe_type(section.numbers[0] == mixed_type ? data[at++] : section.numbers[0]);
    require(at + size <= data.size(), section);
    Nodes nodes;
    for (int k = 0; k < size; ++k) nodes.push_back(point(data[at++], section));
    if (shape == Shape::tetrahedron && size == 10) std::swap(nodes[8], nodes[9]);
    if (dimension_of(shape) == list_.dimension) list_.cells.push_back({shape, nodes});
    nodes.resize(corners_of(shape));
    if (dimension_of(shape) == list_.dimension - 1) faces_[number] = {nodes, section.name};
  }
}

std::vector<CgnsZone::Index> CgnsZone::listed_by(const CgnsNode& condition) const {
  std::vector<Index> all;
  for (const CgnsNode& set : condition.children) {
    if ((set.label != "IndexRange_t" && set.label != "IndexArray_t") ||
        set.name == "InwardNormalList")
      continue;
    const std::vector<Index> own = indices(set);
    all.insert(all.end(), own.begin(), own.end());
  }
  return all;
}

std::vector<CellList::Nodes> CgnsZone::faces_on_points(const CgnsNode& condition) {
  std::vector<bool> listed(first_point_ + size_, false);
  for (const Index& index : listed_by(condition)) {
    const std::optional<size_t> found = find_point(index);
    require(found.has_value(), condition);
    listed[found.value_or(0)] = true;
  }
  const auto is_listed = [&](size_t node) { return listed[node]; };
  std::vector<Nodes> faces;
  for (auto& [number, face] : faces_) {
    if (!std::all_of(face.corners.begin(), face.corners.end(), is_listed)) continue;
    faces.push_back(face.corners);
    face.claimed = true;
  }
  for (size_t e = first_cell_; faces_.empty() && e < list_.cells.size(); ++e) {
    const CellList::Cell& cell = list_.cells[e];
    if (std::none_of(cell.nodes.begin(), cell.nodes.end(), is_listed)) continue;
    for (const Nodes& face : faces_of(cell)) {
      if (std::all_of(face.begin(), face.end(), is_listed)) faces.push_back(face);
    }
  }
  return faces;
}

void CgnsZone::read_condition(const CgnsNode& condition) {
  const CgnsNode* location = condition.find("GridLocation");
  const bool by_points = (location == nullptr || location->text == "Vertex") &&
                         condition.find("ElementRange") == nullptr &&
                         condition.find("ElementList") == nullptr;
  if (structured() && !by_points) {
    throw InputError(
        fmt::format("its condition '{}' lists faces of a structured zone. Export it with vertices",
                    condition.name));
  }
  std::vector<Nodes> faces = by_points ? faces_on_points(condition) : std::vector<Nodes>();
  for (const Index& index : by_points ? std::vector<Index>() : listed_by(condition)) {
    const auto face = faces_.find(index[0]);
    if (face == faces_.end()) continue;
    faces.push_back(face->second.corners);
    face->second.claimed = true;
  }
  if (!faces.empty()) boundaries_.push_back({&condition, condition.name, faces});
}

}  // namespace rankine::formats
