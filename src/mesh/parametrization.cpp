#include "mesh/parametrization.hpp"

#include <Eigen/Geometry>
#include <set>

#include "mesh/geometry.hpp"
#include "mesh/smoothing.hpp"
#include "mesh/support.hpp"

namespace rankine::mesh {
namespace {

constexpr int corner = -2;

/// For each node: `interior`, the one patch that it lies on, or `corner`.
std::vector<int> node_patches(const Mesh& mesh, const Numbering& numbering) {
  std::vector<int> patches(numbering.size, interior);
  for (int e = 0; e < mesh.size(); ++e) {
    for (int face = 0; face < mesh.faces(); ++face) {
      const int patch = mesh.cells[e].patch[face];
      if (patch == interior) continue;
      for (const int n : mesh.geometry_basis().face_nodes(face)) {
        int& known = patches[numbering.node[e][n]];
        // Only curves can be slid along.
        known = mesh.dimension == 2 && (known == interior || known == patch) ? patch : corner;
      }
    }
  }
  return patches;
}

}  // namespace

Parametrization::Parametrization(const Mesh& mesh, const Numbering& numbering, const Motion& motion)
    : patches_(mesh.patches), base_(numbering.gather(mesh)), nodes_(numbering.size) {
  const bool led = motion.freedom == Freedom::one_node || motion.freedom == Freedom::elasticity;
  const Freedom freedom = led ? Freedom::all : motion.freedom;
  for (int e = 0; e < mesh.size(); ++e) {
    if (!mesh.cells[e].in_layer && (motion.held.empty() || !motion.held[e])) continue;
    for (const int n : numbering.node[e]) nodes_[n].placed = true;
  }
  if (freedom != Freedom::none) {
    if (mesh.dimension == 3) {
      place_on_surfaces(mesh, numbering, freedom);
    } else {
      place_boundary(mesh, numbering, freedom);
    }
    place_interior(mesh, numbering, freedom);
  }
  start_ = Eigen::Map<Eigen::VectorXd>(values_.data(), static_cast<Eigen::Index>(values_.size()));
  if (mesh.dimension == 3) offsets_ = base_ - nodes(start_);
  if (!led || size() == 0) return;
  following_ = follow_leaders(mesh, numbering, motion);
  start_.setZero(following_->cols());
}

Matrix Parametrization::follow_leaders(const Mesh& mesh, const Numbering& numbering,
                                       const Motion& motion) const {
  const SparseRows rates = jacobian(start_), transposed = rates.transpose();
  if (motion.freedom == Freedom::one_node) {
    Matrix wanted = Matrix::Zero(base_.rows(), base_.cols());
    wanted.col(0) = hat(base_.col(0), vertex_position(mesh, motion.leaders.at(0))[0]);
    // A boundary node takes the part of that motion which runs along its curve.
    const Eigen::VectorXd along = transposed * wanted.reshaped<Eigen::RowMajor>();
    return along.cwiseQuotient(transposed.cwiseAbs2() * Eigen::VectorXd::Ones(base_.size()));
  }
  const std::set<int> leaders(motion.leaders.begin(), motion.leaders.end());
  std::set<int> leading;
  for (int e = 0; e < mesh.size(); ++e) {
    for (int j = 0; j < mesh.geometry_basis().size(); ++j) {
      int between = 0, led = 0;
      for (int v = 0; v < mesh.faces(); ++v) {
        if (mesh.geometry_basis().indices()[j][v] == 0) continue;
        ++between;
        led += static_cast<int>(leaders.count(mesh.cells[e].vertex[v]));
      }
      if (led < between || between == mesh.faces()) continue;
      const Node& node = nodes_[numbering.node[e][j]];
      for (const Term& term : node.terms) leading.insert(term.unknown);
    }
  }
  return follow(transposed * elastic_stiffness(mesh, numbering) * rates,
                {leading.begin(), leading.end()});
}

Eigen::VectorXd Parametrization::expand(const Eigen::VectorXd& y) const {
  if (!following_) return y;
  return Eigen::Map<const Eigen::VectorXd>(values_.data(), following_->rows()) + *following_ * y;
}

int Parametrization::add_unknown(double value) {
  values_.push_back(value);
  return static_cast<int>(values_.size()) - 1;
}

void Parametrization::place_boundary(const Mesh& mesh, const Numbering& numbering,
                                     Freedom freedom) {
  const std::vector<int> patches = node_patches(mesh, numbering);
  for (int n = 0; n < numbering.size; ++n) nodes_[n].placed |= patches[n] == corner;
  const auto place = [&](int n) -> Node& {
    Node& node = nodes_[n];
    node.curve = &mesh.patch(patches[n]).curve;
    node.arc = node.curve->project(base_.row(n));
    node.placed = true;
    return node;
  };
  const auto slide = [&](int n) {
    if (!nodes_[n].placed) nodes_[n].terms = {{add_unknown(place(n).arc), 1}};
  };
  for (int e = 0; mesh.dimension == 2 && e < mesh.size(); ++e) {
    for (int face = 0; face < 3; ++face) {
      const int patch = mesh.cells[e].patch[face];
      if (patch == interior || mesh.cells[e].in_layer) continue;
      const auto along = [&](int k) {
        return numbering.node[e][mesh.geometry_basis().face_nodes(face)[k]];
      };
      slide(along(0));
      slide(along(mesh.order));
      for (int k = 1; k < mesh.order; ++k) {
        if (freedom == Freedom::all && mesh.patch(patch).curve.straight()) {
          slide(along(k));
          continue;
        }
        const double t = double(k) / mesh.order;
        Node& node = place(along(k));
        for (const Term& end : nodes_[along(0)].terms) node.terms.push_back({end.unknown, 1 - t});
        for (const Term& end : nodes_[along(mesh.order)].terms) {
          node.terms.push_back({end.unknown, t});
        }
      }
    }
  }
}

void Parametrization::place_on_surfaces(const Mesh& mesh, const Numbering& numbering,
                                        Freedom freedom) {
  const basis::Lagrange& basis = mesh.geometry_basis();
  std::vector<std::set<int>> patches(numbering.size);
  std::vector<std::vector<std::pair<int, double>>> between(numbering.size);
  for (int k = 0; k < 4 * mesh.size(); ++k) {
    const int e = k / 4, patch = mesh.cells[e].patch[k % 4];
    if (patch == interior) continue;
    for (const int j : basis.face_nodes(k % 4)) {
      const int n = numbering.node[e][j];
      for (int v = 0; patches[n].empty() && v < 4; ++v) {
        const double weight = double(basis.indices()[j][v]) / mesh.order;
        if (weight > 0) between[n].emplace_back(numbering.node[e][basis.vertex_node(v)], weight);
      }
      patches[n].insert(patch);
    }
  }
  // The vertices come first, since other nodes may follow them.
  for (int k = 0; k < 2 * numbering.size; ++k) {
    const int n = k % numbering.size;
    const bool vertex = between[n].size() == 1;
    if (nodes_[n].placed || patches[n].empty() || vertex != (k < numbering.size)) continue;
    const Support support = find_support(mesh, patches[n], base_.row(n), vertex);
    const bool free = vertex || (freedom == Freedom::all && !support.curved());
    Node& node = nodes_[n];
    node.placed = true;
    node.curve = support.curve;
    node.surface = support.surface;
    if (node.curve != nullptr) {
      node.arc = node.curve->project(base_.row(n));
      if (free) node.terms.push_back({add_unknown(node.arc), 1});
    } else if (node.surface != nullptr) {
      node.normal = node.surface->nearest(base_.row(n)).normal;
      const Vector3 along = node.normal.unitOrthogonal();
      if (free)
        node.terms = {{add_unknown(0), 0, along}, {add_unknown(0), 0, node.normal.cross(along)}};
    }
    if (free || support.corner) continue;
    for (const auto& [end, weight] : between[n]) {
      const Node& leader = nodes_[end];
      for (const Term& term : leader.terms) {
        const Vector3 direction = leader.curve == nullptr
                                      ? term.direction
                                      : Vector3(leader.curve->at(leader.arc).tangent);
        node.terms.push_back({term.unknown, weight, weight * direction});
      }
    }
  }
}

void Parametrization::place_interior(const Mesh& mesh, const Numbering& numbering,
                                     Freedom freedom) {
  const basis::Lagrange& basis = mesh.geometry_basis();
  for (int e = 0; e < mesh.size(); ++e) {
    for (int j = 0; j < basis.size(); ++j) {
      const int n = numbering.node[e][j];
      Node& node = nodes_[n];
      if (node.placed) continue;
      node.placed = true;
      for (int v = 0; freedom == Freedom::vertices && v < mesh.faces(); ++v) {
        const int weight = basis.indices()[j][v];
        if (weight == 0 || weight == mesh.order) continue;
        node.leaders.emplace_back(numbering.node[e][basis.vertex_node(v)],
                                  double(weight) / mesh.order);
      }
      for (int c = 0; node.leaders.empty() && c < mesh.dimension; ++c) {
        node.terms.push_back({add_unknown(base_(n, c)), 1});
      }
    }
  }
}

double Parametrization::arc(const Node& node, const Eigen::VectorXd& values) const {
  double arc = node.arc;
  for (const Term& term : node.terms)
    arc += term.weight * (values[term.unknown] - values_[term.unknown]);
  return arc;
}

Surface::Place Parametrization::place(int node, const Eigen::VectorXd& values) const {
  const Node& own = nodes_[node];
  Vector3 point = base_.row(node);
  for (const Term& term : own.terms)
    point += (values[term.unknown] - values_[term.unknown]) * term.direction;
  return own.surface->flat() ? Surface::Place{point, own.normal}
                             : own.surface->along(point, own.normal);
}

Matrix Parametrization::nodes(const Eigen::VectorXd& y) const {
  const Eigen::VectorXd values = expand(y);
  Matrix x = base_;
  for (int n = 0; n < x.rows(); ++n) {
    const Node& node = nodes_[n];
    if (node.terms.empty()) continue;
    if (node.curve != nullptr) {
      x.row(n) = node.curve->at(arc(node, values)).position;
    } else if (node.surface != nullptr) {
      x.row(n) = place(n, values).position;
    } else {
      x.row(n) = values.segment(node.terms[0].unknown, x.cols()).transpose();
    }
  }
  if (offsets_.size() > 0) x += offsets_;
  for (int n = 0; n < x.rows(); ++n) {
    for (const auto& [leader, weight] : nodes_[n].leaders) {
      x.row(n) += weight * (x.row(leader) - base_.row(leader));
    }
  }
  return x;
}

SparseRows Parametrization::terms() const {
  std::vector<Eigen::Triplet<double>> entries;
  for (int n = 0; n < base_.rows(); ++n) {
    for (const Term& term : nodes_[n].terms) entries.emplace_back(n, term.unknown, term.weight);
  }
  SparseRows matrix(base_.rows(), size());
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

SparseRows Parametrization::jacobian(const Eigen::VectorXd& y) const {
  const int d = static_cast<int>(base_.cols());
  const Eigen::VectorXd values = expand(y);
  std::vector<Eigen::Triplet<double>> entries;
  const auto add = [&](int n, int from, double weight) {
    const Node& source = nodes_[from];
    if (source.terms.empty()) return;
    if (source.surface != nullptr) {
      const Vector3 normal = place(from, values).normal;
      for (const Term& term : source.terms) {
        const Vector3 rate =
            term.direction - normal.dot(term.direction) / normal.dot(source.normal) * source.normal;
        for (int c = 0; c < 3; ++c) entries.emplace_back(n * d + c, term.unknown, weight * rate[c]);
      }
      return;
    }
    if (source.curve == nullptr) {
      for (int c = 0; c < d; ++c) entries.emplace_back(n * d + c, source.terms[c].unknown, weight);
      return;
    }
    const Point tangent = source.curve->at(arc(source, values)).tangent;
    for (const Term& term : source.terms) {
      for (int c = 0; c < d; ++c) {
        entries.emplace_back(n * d + c, term.unknown, weight * term.weight * tangent[c]);
      }
    }
  };
  for (int n = 0; n < base_.rows(); ++n) {
    add(n, n, 1);
    for (const auto& [leader, weight] : nodes_[n].leaders) add(n, leader, weight);
  }
  SparseRows jacobian(base_.size(), values.size());
  jacobian.setFromTriplets(entries.begin(), entries.end());
  // A negative reference keeps the zeros in the pattern.
  return following_ ? SparseRows(jacobian * SparseRows(following_->sparseView(1, -1))) : jacobian;
}

}  // namespace rankine::mesh
