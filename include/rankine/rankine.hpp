// Rankine as a library: load or build a case, solve it, and sample the result.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "rankine/error.hpp"

namespace rankine {

namespace kernels {
class LawKernels;
}

/// A conservation law of your own; see rankine/law.hpp.
using Law = std::shared_ptr<const kernels::LawKernels>;

/// One step of the solver.
struct Iteration {
  int iteration = 0;  ///< SQP steps so far.
  int degree = 0, elements = 0;
  double residual_norm = 0, enriched_residual = 0;
};

/// Values in rows of equal length.
template <class Value>
struct Array {
  size_t columns = 1;
  std::vector<Value> values;  ///< Row after row.

  size_t rows() const { return columns == 0 ? 0 : values.size() / columns; }
  const Value& operator()(size_t row, size_t column = 0) const {
    return values[row * columns + column];
  }
};

/// A mesh of your own. Cells and faces list rows of `points`, which count from 0.
struct Mesh {
  Array<double> points;  ///< Two coordinates, or three.
  /// In Gmsh's order of nodes: triangles of 3, 6, 10 or 15, or quadrilaterals of 4, 8 or 9; in 3D,
  /// tetrahedra of 4, 10 or 20, or straight pyramids, prisms or hexahedra.
  Array<int> cells;
  /// By the name of a group: the corners of its faces.
  std::map<std::string, Array<int>> boundaries;
};

/// Quantities at points.
struct Samples {
  Array<double> points;
  /// With a row for each point. A gas has density, velocity, pressure, mach, temperature,
  /// total_pressure and entropy; any other law has value.
  std::map<std::string, Array<double>> values;
  /// Small straight simplices between the points, for plots. Empty for points of your own.
  Array<int> cells;
};

/// On one wall, as summary.json has it.
struct Force {
  std::vector<double> value;
  std::vector<double> uncertainty;  ///< Empty if the solve did not converge.
};

/// The result of a solve, in the units of its case.
class Solution {
 public:
  bool converged() const;
  /// Why it did not converge; empty if it did.
  const std::string& failure() const;
  /// The primitive variables at a point: density, velocity and pressure for a gas.
  /// Throws InputError if the point is outside the mesh.
  std::vector<double> sample(const std::vector<double>& point) const;
  /// The text of summary.json.
  std::string summary() const;

  /// At points of your own. Throws InputError if one is outside the mesh.
  Samples probe(const Array<double>& points) const;
  /// On a lattice in each element, with points of its own so that jumps show.
  Samples fields() const;
  /// The same on each slip wall, in 2D in order along it. With a free stream they also have
  /// pressure_coefficient.
  std::map<std::string, Samples> walls() const;
  /// The same on the tracked faces, with only their strength: the jump over the state.
  Samples shocks() const;
  /// By wall.
  std::map<std::string, Force> forces() const;
  /// Lift, drag and moment, and in 3D side. Empty with no wall or no free stream.
  std::map<std::string, double> coefficients() const;

  /// An SVG of the flow about the body, and the text of report.html.
  std::string picture() const;
  std::string report() const;

 private:
  friend class Case;
  struct State;
  explicit Solution(std::shared_ptr<const State> state);

  std::shared_ptr<const State> state_;
};

struct SolveOptions {
  std::filesystem::path output;   ///< The output folder; empty to write nothing.
  std::filesystem::path restart;  ///< An earlier output folder to go on from.
  /// Called after each step. Returning false stops the solve, which has then not converged.
  std::function<bool(const Iteration&)> progress;
  /// Gets hints, and reports of repair, refinement and recovery.
  std::function<void(const std::string&)> notice;
  /// In place of `restart`: a solution to start from, as at a near Mach number or a lower degree.
  /// One of another mesh or law is passed over, with a notice.
  std::optional<Solution> start = {};
};

/// The keys of a case file. Every function throws InputError on a fault in the case or its mesh.
class Case {
 public:
  /// An empty case, whose paths are relative to the working folder.
  Case();
  static Case load(const std::filesystem::path& file);
  /// From the text of a case file, whose paths are relative to `folder`.
  static Case parse(const std::string& toml, const std::filesystem::path& folder = {});

  /// As `--set key=value` does: set("freestream.mach", 3), set("boundary.wall", "slip_wall").
  Case& set(const std::string& key, const std::string& value);
  Case& set(const std::string& key, double value);
  /// Solves this law, and sets physics.equations to "custom".
  Case& use_law(Law law);
  /// Solves on this mesh, in place of any mesh.file.
  Case& use_mesh(const Mesh& mesh);

  /// Initializes Kokkos if the program has not, and leaves it so. Run one solve at a time.
  Solution solve(const SolveOptions& options = {}) const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

}  // namespace rankine
