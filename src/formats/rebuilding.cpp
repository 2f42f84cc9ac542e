#include "formats/rebuilding.hpp"

#include <gmsh.h>

#include <algorithm>
#include <cmath>

#include "formats/gmsh_session.hpp"
#include "formats/sizes.hpp"
#include "rankine/error.hpp"

namespace rankine::formats {
namespace {

namespace occ = gmsh::model::occ;
using mesh::Loop, mesh::Stroke;

/// OpenCASCADE's tolerances are absolute, so the model gets this extent.
constexpr double model_extent = 1000;

/// Of an edge on a curved boundary, in radians.
constexpr double turn = 0.6;

double length_of(const Stroke& stroke) {
  const Matrix& points = stroke.spline.controls;
  const Eigen::Index legs = points.rows() - 1;
  return (points.bottomRows(legs) - points.topRows(legs)).rowwise().norm().sum();
}

void add_sizes(const Loop& loop, bool outer, std::vector<SizeSample>& samples) {
  constexpr double along_stroke = 3, most_along_stroke = 400, around_domain = 12, around_body = 20;
  double around = 0;
  for (const Stroke& stroke : loop) around += length_of(stroke);
  for (const Stroke& stroke : loop) {
    const double length = length_of(stroke);
    const double plain =
        std::min(length / along_stroke, around / (outer ? around_domain : around_body));
    const int steps = std::max(2, 24 / stroke.spline.pieces());
    for (int piece = 0; piece < stroke.spline.pieces(); ++piece) {
      for (int step = 0; step <= steps; ++step) {
        const Matrix at = stroke.spline.at(piece, double(step) / steps);
        const double bend = std::abs(at(1, 0) * at(2, 1) - at(1, 1) * at(2, 0));
        const double radius =
            std::max(std::pow(at.row(1).norm(), 3) / (bend + 1e-300), length / most_along_stroke);
        samples.push_back({{at(0, 0), at(0, 1), 0}, std::min(plain, turn * radius), radius});
      }
    }
  }
}

/// A curve needs two ends, so a lone stroke is cut where it is furthest from its start.
void open_up(Loop& loop) {
  if (loop.size() > 1) return;
  const mesh::Spline whole = loop[0].spline;
  const auto distance = [&](int piece) {
    return (whole.at(piece, 0).row(0) - whole.controls.row(0)).norm();
  };
  if (whole.pieces() < 2) throw InputError("a part of its boundary has too few points. Give more");
  int cut = 1;
  for (int piece = 2; piece < whole.pieces(); ++piece)
    cut = distance(piece) > distance(cut) ? piece : cut;
  loop.push_back(loop[0]);
  loop[0].spline = whole.part(0, cut);
  loop[1].spline = whole.part(cut, whole.pieces() - cut);
}

int add_loop(const Loop& loop, Members& members, gmsh::vectorpair& controls) {
  const auto add_point = [](const Row& x) { return occ::addPoint(x[0], x[1], 0); };
  std::vector<int> ends, curves;
  for (const Stroke& stroke : loop) ends.push_back(add_point(stroke.spline.controls.row(0)));
  for (size_t k = 0; k < loop.size(); ++k) {
    const mesh::Spline& spline = loop[k].spline;
    std::vector<int> points = {ends[k]};
    for (int n = 1; !loop[k].straight && n < 3 * spline.pieces(); ++n) {
      points.push_back(add_point(spline.controls.row(n)));
      controls.emplace_back(0, points.back());
    }
    points.push_back(ends[(k + 1) % ends.size()]);
    std::vector<int> repeats(spline.knots.size(), 3);
    repeats.front() = repeats.back() = 4;
    std::vector<double> knots = spline.knots;
    for (double& knot : knots)
      knot = (knot - spline.knots[0]) / (spline.knots.back() - spline.knots[0]);
    curves.push_back(loop[k].straight ? occ::addLine(points[0], points[1])
                                      : occ::addBSpline(points, -1, 3, {}, knots, repeats));
    for (const int group : loop[k].groups) members[group].push_back(curves.back());
  }
  return occ::addCurveLoop(curves);
}

}  // namespace

double load_outline(const std::vector<mesh::Ring>& rings, const std::vector<mesh::Group>& groups) {
  const auto outer = std::max_element(rings.begin(), rings.end(), [](auto& a, auto& b) {
    return std::abs(a.area()) < std::abs(b.area());
  });
  const double extent =
      (outer->points.colwise().maxCoeff() - outer->points.colwise().minCoeff()).norm();
  const double unit = std::exp2(std::round(std::log2(extent / model_extent)));
  std::vector<Loop> loops;
  std::vector<SizeSample> sizes;
  for (const mesh::Ring& ring : rings) {
    Loop loop = mesh::smooth_ring(ring);
    open_up(loop);
    for (Stroke& stroke : loop) stroke.spline.controls /= unit;
    add_sizes(loop, &ring == &*outer, sizes);
    loops.insert(&ring == &*outer ? loops.begin() : loops.end(), loop);
  }
  checked([&] {
    gmsh::clear();
    Members members;
    gmsh::vectorpair controls;
    std::vector<int> wires;
    wires.reserve(loops.size());
    for (const Loop& loop : loops) wires.push_back(add_loop(loop, members, controls));
    occ::addPlaneSurface(wires);
    occ::remove(controls);
    occ::synchronize();
    add_groups(1, members, groups);
  });
  set_sizes(sizes);
  return unit;
}

double load_boundary(const mesh::RawMesh& raw) {
  const std::vector<mesh::Ring> rings = mesh::trace_boundary(raw);
  if (std::count_if(rings.begin(), rings.end(), [](auto& ring) { return ring.area() > 0; }) > 1)
    throw InputError("it has separate parts, which cannot be meshed anew together. Keep one");
  return load_outline(rings, raw.groups);
}

}  // namespace rankine::formats
