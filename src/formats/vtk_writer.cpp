#include "formats/vtk_writer.hpp"

#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkHigherOrderTetra.h>
#include <vtkHigherOrderTriangle.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPoints.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLUnstructuredGridWriter.h>

#include "mesh/geometry.hpp"
#include "post/fields.hpp"
#include "post/sampling.hpp"
#include "tracking/shocks.hpp"

namespace rankine::formats {
namespace {

using post::Indicators, post::Setup, post::Units;

/// An unstructured grid that grows cell by cell.
class Grid {
 public:
  explicit Grid(const Units& units) : units_(units) {
    points_->SetDataTypeToDouble();
    grid_->SetPoints(points_);
    grid_->Allocate();
  }

  void add_cell(int type, const Matrix& nodes) {
    std::vector<vtkIdType> ids;
    for (int n = 0; n < nodes.rows(); ++n) {
      const Row x = units_.position(nodes.row(n));
      ids.push_back(
          points_->InsertNextPoint(x[0], x.size() > 1 ? x[1] : 0, x.size() > 2 ? x[2] : 0));
    }
    grid_->InsertNextCell(type, static_cast<vtkIdType>(ids.size()), ids.data());
  }

  void add_point_value(const char* name, const Row& value) {
    append(*grid_->GetPointData(), name, value);
  }
  void add_point_value(const char* name, double value) {
    add_point_value(name, Row::Constant(1, value));
  }
  void add_cell_value(const char* name, double value) {
    append(*grid_->GetCellData(), name, Row::Constant(1, value));
  }

  std::string xml() {
    vtkNew<vtkXMLUnstructuredGridWriter> writer;
    writer->SetInputData(grid_);
    writer->SetDataModeToBinary();
    writer->SetCompressionLevel(1);  // Doubles hardly shrink, however long it tries.
    writer->WriteToOutputStringOn();
    if (writer->Write() == 0) throw std::runtime_error("VTK could not encode the grid");
    return writer->GetOutputString();
  }

 private:
  /// VTK's vectors have three components.
  static void append(vtkFieldData& data, const char* name, const Row& value) {
    if (data.GetArray(name) == nullptr) {
      vtkNew<vtkDoubleArray> array;
      array->SetName(name);
      array->SetNumberOfComponents(value.size() == 2 ? 3 : static_cast<int>(value.size()));
      data.AddArray(array);
    }
    std::vector<double> tuple(value.size() + 1);
    std::copy(value.begin(), value.end(), tuple.begin());
    data.GetArray(name)->InsertNextTuple(tuple.data());
  }

  const Units& units_;
  vtkNew<vtkPoints> points_;
  vtkNew<vtkUnstructuredGrid> grid_;
};

/// By dimension.
constexpr std::array<int, 4> cell_types = {VTK_VERTEX, VTK_LAGRANGE_CURVE, VTK_LAGRANGE_TRIANGLE,
                                           VTK_LAGRANGE_TETRAHEDRON};

/// The reference coordinates of a Lagrange simplex's points, in VTK's order.
Matrix vtk_points(int dimension, int order) {
  Matrix points(basis::lagrange(dimension, order).size(), dimension);
  for (int n = 0; n < points.rows(); ++n) {
    std::array<vtkIdType, 4> index = {n == 0 ? 0 : n == 1 ? order : n - 1};
    if (dimension == 2) vtkHigherOrderTriangle::BarycentricIndex(n, index.data(), order);
    if (dimension == 3) vtkHigherOrderTetra::BarycentricIndex(n, index.data(), order);
    for (int r = 0; r < dimension; ++r) points(n, r) = double(index[r]) / order;
  }
  return points;
}

void add_state(Grid& grid, const Setup& setup, const std::vector<post::Field>& fields,
               const Row& state) {
  const Row values = post::field_values(setup, setup.primitive(state));
  for (const post::Field& field : fields)
    grid.add_point_value(field.name.c_str(), values.segment(field.first, field.size));
  if (!setup.gas()) return;
  const Row conserved = state.cwiseProduct(setup.units.conserved);
  const kernels::GasLayout layout = setup.gas()->layout;
  grid.add_point_value("momentum", conserved.segment(layout.velocity, layout.velocities));
  grid.add_point_value("energy", conserved[layout.energy()]);
}

void add_wall_loads(Grid& grid, const Setup& setup, const std::vector<post::WallLoad>& loads) {
  for (const post::WallLoad& load : loads) {
    grid.add_point_value("heat_flux", load.heat_flux);
    grid.add_point_value("shear", load.shear);
    if (!setup.freestream) continue;
    grid.add_point_value("stanton", load.stanton);
    grid.add_point_value("skin_friction", load.skin_friction);
  }
}

}  // namespace

std::string solution_vtu(const Setup& setup, const driver::Result& result,
                         const Indicators& indicators) {
  const mesh::Mesh& mesh = result.mesh;
  const int order = std::max(mesh.degree, mesh.order);
  const Matrix points = vtk_points(mesh.dimension, order);
  const Matrix geometry = mesh.geometry_basis().values(points);
  const Matrix field = mesh.field_basis().values(points);
  const std::vector<post::Field> fields = post::list_fields(setup);
  Grid grid(setup.units);
  for (int e = 0; e < mesh.size(); ++e) {
    const mesh::Cell& cell = mesh.cells[e];
    grid.add_cell(cell_types[mesh.dimension], geometry * cell.nodes);
    const Matrix states = field * cell.field;
    for (int n = 0; n < states.rows(); ++n) add_state(grid, setup, fields, states.row(n));
    const mesh::DeterminantRange range = mesh::determinant_range(mesh, cell);
    grid.add_cell_value("enriched_residual", result.indicator[e]);
    grid.add_cell_value("jacobian_ratio", range.low / range.high);
    for (const auto& [name, values] : indicators)
      grid.add_cell_value(("indicator_" + name).c_str(), values[e]);
  }
  return grid.xml();
}

std::string surface_vtu(const Setup& setup, const mesh::Mesh& mesh,
                        const std::optional<outputs::Estimate>& estimate) {
  const Matrix points = vtk_points(2, std::max(mesh.degree, mesh.order));
  const std::vector<post::Field> fields = post::list_fields(setup);
  Grid grid(setup.units);
  for (const mesh::Side side : post::wall_faces(setup, mesh)) {
    const mesh::Cell& cell = mesh.cells[side.cell];
    const Matrix reference = basis::points_on_face(3, side.face, points);
    grid.add_cell(cell_types[2], mesh.geometry_basis().values(reference) * cell.nodes);
    const Matrix states = mesh.field_basis().values(reference) * cell.field;
    for (int n = 0; n < states.rows(); ++n) {
      add_state(grid, setup, fields, states.row(n));
      if (!setup.freestream) continue;
      grid.add_point_value("pressure_coefficient",
                           setup.freestream->pressure_coefficient(
                               setup.gas()->pressure(setup.primitive(states.row(n)))));
    }
    if (setup.viscous())
      add_wall_loads(grid, setup, post::measure_wall_loads(setup, mesh, side, reference));
    if (estimate) {
      const post::WallLoad bar = post::wall_load_bar(setup, mesh, *estimate, side);
      grid.add_cell_value("heat_flux_error", bar.heat_flux);
      grid.add_cell_value("shear_error", bar.shear.norm());
    }
    grid.add_cell_value("group", setup.groups[mesh.patch(cell.patch[side.face]).group].number);
  }
  return grid.xml();
}

std::string shock_vtu(const Setup& setup, const mesh::Mesh& mesh,
                      const std::vector<mesh::Side>& faces) {
  const mesh::Neighbours neighbours = mesh::find_neighbours(mesh);
  Grid grid(setup.units);
  const int d = mesh.dimension - 1;
  const Matrix geometry = basis::lagrange(d, mesh.order).values(vtk_points(d, mesh.order));
  for (const mesh::Side side : faces) {
    grid.add_cell(cell_types[d],
                  geometry * mesh::face_nodes(mesh, mesh.cells[side.cell], side.face));
    const mesh::Side other = neighbours[side.cell][side.face];
    grid.add_cell_value("strength",
                        tracking::measure_jump(*setup.model.physics, mesh, side, other).strength);
  }
  return grid.xml();
}

}  // namespace rankine::formats
