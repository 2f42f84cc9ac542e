#include "formats/sizes.hpp"

#include <gmsh.h>

#include <algorithm>

#include "formats/gmsh_session.hpp"

namespace rankine::formats {
namespace {

constexpr double growth = 0.5, most_growth = 1.5;

double size_at(const std::vector<SizeSample>& samples, const Eigen::RowVector3d& x, double factor) {
  double size = HUGE_VAL;
  for (const SizeSample& sample : samples) {
    size = std::min(size, std::min(factor * sample.size, sample.radius) +
                              std::min(factor * growth, most_growth) * (x - sample.x).norm());
  }
  return size;
}

}  // namespace

void set_sizes(std::vector<SizeSample> samples) {
  std::stable_sort(samples.begin(), samples.end(),
                   [](auto& a, auto& b) { return a.size < b.size; });
  std::vector<SizeSample> needed;
  for (const SizeSample& sample : samples) {
    if (size_at(needed, sample.x, 1) > 1.05 * sample.size) needed.push_back(sample);
  }
  gmsh::option::setNumber("Mesh.MeshSizeExtendFromBoundary", 0);
  gmsh::option::setNumber("Mesh.LcIntegrationPrecision", 1e-3);
  // Gmsh multiplies by the factor itself, and from version 4.9 on passes one more argument.
  gmsh::model::mesh::setSizeCallback([needed](int, int, double x, double y, double z, auto...) {
    const double factor = get_option("Mesh.MeshSizeFactor");
    return size_at(needed, {x, y, z}, factor) / factor;
  });
}

}  // namespace rankine::formats
