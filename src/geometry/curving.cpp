#include "geometry/curving.hpp"

namespace rankine::geometry {

Matrix curve(const Net& net, int t, const std::array<int, 3>& vertices, int degree) {
  const Fabric& fabric = net.fabric();
  const auto on_edge = [&](int a, int b, double share) {
    return (a < b ? net.between(a, b, share) : net.between(b, a, 1 - share)).position;
  };
  const basis::Lagrange& basis = basis::lagrange(2, degree);
  Matrix nodes(basis.size(), 3);
  for (int n = 0; n < basis.size(); ++n) {
    const basis::LatticeIndex& index = basis.indices()[n];
    const Point weights = Point(index[0], index[1], index[2]) / degree;
    Point x = Point::Zero(), normal = Point::Zero();
    for (int k = 0; k < 3; ++k) {
      const int a = vertices[k], b = vertices[(k + 1) % 3];
      x += weights[k] * fabric.points[a];
      normal += weights[k] * net.normal(fabric.triangles[t], fabric.normal(t), a);
      if (weights[k] * weights[(k + 1) % 3] == 0) continue;
      // Each edge's bulge reaches inward (Szabó and Babuška's blending).
      const double share = (1 + weights[(k + 1) % 3] - weights[k]) / 2;
      x += weights[k] * weights[(k + 1) % 3] / (share * (1 - share)) *
           (on_edge(a, b, share) - (1 - share) * fabric.points[a] - share * fabric.points[b]);
    }
    std::vector<Skin::Side> sides = {{fabric.triangles[t].label, normal.normalized()}};
    nodes.row(n) = weights.minCoeff() > 0 ? net.skin().meet(x, sides) : x;
  }
  return nodes;
}

}  // namespace rankine::geometry
