#pragma once

#include "dg/linearization.hpp"
#include "support/fixtures.hpp"

namespace rankine::test {

inline Eigen::VectorXd to_host(const kernels::Vector& vector) {
  const std::vector<double> values = kernels::download(vector);
  return Eigen::Map<const Eigen::VectorXd>(values.data(), vector.extent_int(0));
}

inline kernels::Vector to_device(const Eigen::VectorXd& vector) {
  return kernels::upload<double*>("test", vector.data(), vector.size());
}

/// The tracking problem's functions and derivatives about one state.
struct Linearized {
  Linearized(const dg::Model& model, const mesh::Mesh& mesh, double damping,
             bool matrix_free = false, const kernels::Vector& inertia = {})
      : discretization(model, mesh),
        map(mesh, discretization.numbering(), mesh::Freedom::all),
        linearization(discretization, map.jacobian(map.start()), matrix_free),
        z(discretization.pack(mesh)),
        n(linearization.variables()),
        m(linearization.constraints()) {
    discretization.set_weights(std::vector<double>(mesh.size(), 1.3),
                               std::vector<double>(mesh.size(), 0.2));
    linearization.update(z, residuals(Eigen::VectorXd::Zero(n)),
                         to_device(Eigen::VectorXd::Constant(mesh.size(), damping)), inertia);
  }

  /// At the state plus a step in [u; y].
  kernels::Residuals residuals(const Eigen::VectorXd& step) const {
    Eigen::VectorXd moved = to_host(z);
    moved.head(m) += step.head(m);
    const kernels::Vector point = to_device(moved);
    discretization.set_nodes(map.nodes(map.start() + step.tail(n - m)), point);
    kernels::Residuals out = discretization.allocate_residuals();
    discretization.evaluate(point, out);
    return out;
  }

  /// Applies one of the linearization's products.
  template <class Product>
  Eigen::VectorXd apply(Product product, const Eigen::VectorXd& in, int rows) const {
    const kernels::Vector out("test", rows);
    (linearization.*product)(to_device(in), out);
    return to_host(out);
  }

  dg::Discretization discretization;
  mesh::Parametrization map;
  dg::Linearization linearization;
  kernels::Vector z;
  int n, m;
};

}  // namespace rankine::test
