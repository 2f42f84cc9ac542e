#include "waves/finite_volumes/dual_mesh.hpp"

#include <Eigen/LU>
#include <utility>

namespace rankine::waves::finite_volumes {
namespace {

using kernels::BoundaryKind;

/// The parts of the boundary at a vertex share one flux if their normals have this cosine.
constexpr double smooth = 0.9;

template <int D>
double depth(const dg::Model& model, const Point<D>& x) {
  return model.area.empty() ? 1 : std::max(0.0, dg::evaluate(model.area, x.transpose()));
}

template <int D>
FaceNormal<D> split(const dg::Model& model, Point<D> normal) {
  const double time = model.physics->gas()->unsteady ? std::exchange(normal[D - 1], 0.0) : 0;
  return {normal, time};
}

/// A cell adds ∫ φ_a ∇φ_b − φ_b ∇φ_a to the normal between its vertices a and b.
template <int D>
void add_faces(const dg::Model& model, const Grid<D>& mesh, DualMesh<D>& dual) {
  const std::vector<Point<D>>& x = mesh.vertices;
  std::vector<std::vector<int>> faces_of(x.size());
  const auto face_between = [&](int a, int b) -> typename DualMesh<D>::Face& {
    for (const int k : faces_of[a]) {
      if (dual.pairs[k][1] == b) return dual.faces[k];
    }
    faces_of[a].push_back(static_cast<int>(dual.pairs.size()));
    dual.pairs.push_back({a, b});
    const Point<D> zero = Point<D>::Zero();
    dual.faces.push_back({x[b] - x[a], {zero, zero}, {zero}});
    return dual.faces.back();
  };
  std::vector<double> volume(x.size(), 0);
  // In the order of their vertices, the faces are near in memory to the states that they join.
  std::vector<std::array<int, D + 1>> cells = mesh.cells;
  for (auto& cell : cells) std::sort(cell.begin(), cell.end());
  std::sort(cells.begin(), cells.end());
  for (const auto& cell : cells) {
    Eigen::Matrix<double, D, D> edges;
    for (int k = 0; k < D; ++k) edges.row(k) = x[cell[k + 1]] - x[cell[0]];
    const double share = std::abs(edges.determinant()) / (D == 2 ? 6 : 24);
    const Point<D> centre = x[cell[0]] + edges.colwise().sum().transpose() / (D + 1);
    Eigen::Matrix<double, D, D + 1> slopes;
    slopes.template rightCols<D>() = share * edges.inverse();
    slopes.col(0) = -slopes.template rightCols<D>().rowwise().sum();
    for (int i = 0; i <= D; ++i) {
      volume[cell[i]] += share;
      for (int j = i + 1; j <= D; ++j) {
        auto& face = face_between(cell[i], cell[j]);
        face.slope[0] += slopes.col(j);
        face.slope[1] -= slopes.col(i);
        face.normal.space += depth<D>(model, (2 * centre + x[cell[i]] + x[cell[j]]) / 4) *
                             (slopes.col(j) - slopes.col(i));
      }
    }
  }
  for (size_t k = 0; k < dual.faces.size(); ++k) {
    auto& face = dual.faces[k];
    face.normal = split(model, face.normal.space);
    for (const int end : {0, 1}) {
      face.slope[end] /= volume[dual.pairs[k][end]];
      dual.area_slope[dual.pairs[k][end]] += (1 - 2 * end) * face.normal.space;
    }
  }
}

template <int D>
void add_openings(const dg::Model& model, const Grid<D>& mesh, DualMesh<D>& dual) {
  std::vector<std::vector<size_t>> openings_of(mesh.vertices.size());
  for (const auto& facet : mesh.boundary) {
    const dg::Condition& condition = model.conditions[facet.group];
    // The upwind flux lets a wave that should not be there leave, and be seen.
    const BoundaryKind kind =
        condition.kind == BoundaryKind::inflow ? BoundaryKind::farfield : condition.kind;
    Point<D> centre = Point<D>::Zero();
    for (const int v : facet.vertex) centre += mesh.vertices[v] / D;
    for (const int v : facet.vertex) {
      const Point<D> x = (mesh.vertices[v] + centre) / 2,
                     normal = depth(model, x) / D * facet.normal;
      if (normal.norm() < 1e-9 * dual.area_slope[v].norm()) {
        dual.on_axis.push_back(v);
        continue;
      }
      dual.area_slope[v] += split(model, normal).space;
      const Row data = condition.data.empty() ? Row(Row::Zero(D + 2))
                                              : dg::evaluate(condition.data, x.transpose());
      const auto is_alike = [&](size_t k) {
        const auto& other = dual.openings[k];
        return other.kind == kind && other.data == data &&
               other.normal.normalized().dot(normal.normalized()) > smooth;
      };
      const auto alike = std::find_if(openings_of[v].begin(), openings_of[v].end(), is_alike);
      if (alike != openings_of[v].end()) {
        dual.openings[*alike].normal += normal;
      } else {
        openings_of[v].push_back(dual.openings.size());
        dual.openings.push_back({v, normal, kind, data});
      }
    }
  }
}

}  // namespace

template <int D>
DualMesh<D>::DualMesh(const dg::Model& model, const Grid<D>& mesh)
    : area_slope(mesh.vertices.size(), Point<D>::Zero()) {
  add_faces(model, mesh, *this);
  add_openings(model, mesh, *this);
}

template struct DualMesh<2>;
template struct DualMesh<3>;

}  // namespace rankine::waves::finite_volumes
