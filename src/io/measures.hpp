// Quantities that users ask of a solution, in their units.
#pragma once

#include "io/setup.hpp"
#include "tracking/lower_degree.hpp"

namespace rankine::io {

/// A point on a wall, or on a 1D mesh.
struct SurfacePoint {
  int group = 0;
  Row position, primitive;
};

/// By name and element. The deviation is in the units of the case, and the rest in the solver's.
using Indicators = std::map<std::string, Eigen::VectorXd>;

struct Measures {
  std::map<std::string, double> errors;
  std::map<std::string, Row> forces;  ///< ∫ (p − p∞) n by wall, n pointing into the body.
  std::map<std::string, Row> force_errors;  ///< A bar for each component, if it converged.
  std::vector<Row> probes;                  ///< Primitive variables.
  std::optional<double> stand_off;          ///< From the stagnation point upstream to the shock.
  std::vector<double> shocks;               ///< In 1D: their positions.
  Indicators indicators;                    ///< If the case asks for them.
};

/// The primitive variables at a point. Where elements meet, it gives the mean of their states.
Row sample(const Setup& setup, const mesh::Mesh& mesh, const Row& point);

/// Points on each slip wall; in 2D, in order along it.
std::vector<SurfacePoint> sample_walls(const Setup& setup, const mesh::Mesh& mesh, int per_edge);

/// Points along a 1D mesh, from left to right, with both ends of each cell.
std::vector<SurfacePoint> sample_line(const Setup& setup, const mesh::Mesh& mesh, int per_cell);

/// By wall, from the solution and one of another degree on the same cells.
std::map<std::string, Row> force_error_bars(const Setup& setup, const mesh::Mesh& mesh,
                                            const tracking::OtherDegree& other);

Indicators measure_indicators(const Setup& setup, const mesh::Mesh& mesh);

Measures measure(const Setup& setup, const mesh::Mesh& mesh, const std::vector<mesh::Side>& shock);

}  // namespace rankine::io
