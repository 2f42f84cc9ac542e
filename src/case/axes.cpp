#include "case/axes.hpp"

#include <Eigen/Geometry>

namespace rankine::cases {
namespace {

Eigen::Vector3d to_direction(const std::string& name) {
  return (name[0] == '-' ? -1.0 : 1.0) * Eigen::Vector3d::Unit(name.back() - 'x');
}

}  // namespace

Eigen::Matrix3d read_axes(const CaseFile& file, int dimension) {
  const Value downstream = file["mesh.downstream"], up = file["mesh.up"];
  for (const Value& value : {downstream, up}) {
    if (dimension < 3) file.forbid(value.path, "the mesh is not 3D");
  }
  const Eigen::Vector3d x = to_direction(downstream.text), y = to_direction(up.text);
  if (x.dot(y) != 0)
    (up.given ? up : downstream).reject("leaves mesh.up along mesh.downstream. Give two axes");
  return (Eigen::Matrix3d() << x, y, x.cross(y)).finished().transpose();
}

void turn(mesh::RawMesh& raw, const Eigen::Matrix3d& axes) {
  if (axes.isIdentity()) return;
  for (mesh::Cell& cell : raw.mesh.cells) cell.nodes *= axes.transpose();
  for (auto& [vertices, face] : raw.faces) {
    for (Matrix& piece : face.geometry) piece *= axes.transpose();
  }
}

}  // namespace rankine::cases
