#include "dg/placement.hpp"

#include <map>

#include "dg/tables.hpp"

namespace rankine::dg {

kernels::Placement upload_placement(const mesh::Parametrization& parametrization) {
  const mesh::SparseRows terms = parametrization.terms();
  std::map<const mesh::Curve*, int> begin;
  std::vector<int> curves(terms.rows(), -1);
  std::vector<double> tables;
  for (int n = 0; n < terms.rows(); ++n) {
    const mesh::Curve* curve = parametrization.curve(n);
    if (curve == nullptr || terms.row(n).nonZeros() == 0) continue;
    const auto [known, fresh] = begin.try_emplace(curve, static_cast<int>(tables.size()));
    if (fresh) tables.insert(tables.end(), curve->table().begin(), curve->table().end());
    curves[n] = known->second;
  }
  const std::string label = "rankine::dg::placement";
  return {upload_sparse(terms), kernels::upload(label, curves), kernels::upload(label, tables),
          kernels::Vector(label, curves.size())};
}

}  // namespace rankine::dg
