#include "linear/mesh_block.hpp"

#include <algorithm>

#include "dg/tables.hpp"
#include "linear/couplings.hpp"

namespace rankine::linear {

MeshBlock::MeshBlock(const dg::Linearization& linearization, Method method)
    : linearization_(linearization) {
  parallel::Graph coupled(linearization.moves().joined());
  std::vector<int> begin = {0}, unknowns, elements;
  std::vector<long> first_value = {0};
  for (int e = 0; e < linearization.discretization().size(); ++e) {
    const std::vector<int> own = list_mesh_unknowns(linearization, e);
    for (const int a : own) coupled[a].insert(coupled[a].end(), own.begin(), own.end());
    unknowns.insert(unknowns.end(), own.begin(), own.end());
    elements.resize(unknowns.size(), e);
    begin.push_back(static_cast<int>(unknowns.size()));
    first_value.push_back(first_value.back() + static_cast<long>(own.size() * own.size()));
    hessians_.longest = std::max(hessians_.longest, static_cast<int>(own.size()));
  }
  for (std::vector<int>& others : coupled) {
    std::sort(others.begin(), others.end());
    others.erase(std::unique(others.begin(), others.end()), others.end());
  }
  const std::string label = "rankine::linear::mesh_hessians";
  hessians_.begin = kernels::upload(label, begin);
  hessians_.unknown = kernels::upload(label, unknowns);
  hessians_.element = kernels::upload(label, elements);
  hessians_.rows = static_cast<int>(coupled.size());
  hessians_.places = dg::upload_inverse(unknowns, hessians_.rows);
  hessians_.first_value = kernels::upload(label, first_value);
  hessians_.values = kernels::Vector(label, first_value.back());
  inverse_ = make_inverse(linearization.moves(), coupled, method);
}

void MeshBlock::begin(bool shifted) {
  const kernels::Elements& own = linearization_.discretization().elements();
  const size_t size = shifted ? size_t(own.shape.dimension) * own.first_node : 0;
  if (slopes_.size() != size) slopes_ = kernels::Vector("rankine::linear::slopes", size);
  if (shifted) linearization_.slopes(slopes_);
}

void MeshBlock::add(int first, const kernels::Elements& elements,
                    const kernels::Blocks& blocks) const {
  kernels::set_mesh_hessians(elements, first, blocks, slopes_, linearization_.node_product(),
                             hessians_);
}

bool MeshBlock::factor() {
  kernels::add_mesh_hessians(hessians_, inverse_->clear());
  return inverse_->factor();
}

void MeshBlock::diagonal(const kernels::Vector& out) const {
  const kernels::Vector held("rankine::linear::diagonal", linearization_.moves().held().size());
  kernels::sum_mesh_diagonal(hessians_, held);
  linearization_.moves().collect(held, out);
}

}  // namespace rankine::linear
