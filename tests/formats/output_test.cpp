#include <gmock/gmock.h>
#include <vtkCell.h>
#include <vtkDataArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLUnstructuredGridReader.h>

#include <nlohmann/json.hpp>

#include "support/cases.hpp"

namespace rankine::test {
namespace {

using testing::HasSubstr;
using testing::Not;

/// The position and one field that VTK finds at a parametric point of a cell.
std::pair<Eigen::Vector3d, double> evaluate(vtkUnstructuredGrid& grid, int index, const char* field,
                                            const Eigen::Vector3d& parametric) {
  vtkCell* cell = grid.GetCell(index);
  std::vector<double> weights(cell->GetNumberOfPoints());
  Eigen::Vector3d x;
  int part = 0;
  cell->EvaluateLocation(part, parametric.data(), x.data(), weights.data());
  double value = 0;
  for (int n = 0; field != nullptr && n < cell->GetNumberOfPoints(); ++n) {
    value +=
        weights[n] * grid.GetPointData()->GetArray(field)->GetComponent(cell->GetPointId(n), 0);
  }
  return {x, value};
}

TEST(Vtu, ReadsBackInVtkAndAgreesInsideCells) {
  for (const char* order : {"2", "3", "5"}) {
    const Scratch folder;
    jobs::Job job;
    job.output = folder.path();
    const Solved run =
        solve(input("cylinder.toml"),
              {"discretization.degree=2", std::string("discretization.geometry_degree=") + order,
               "freestream.density=3", "solver.max_iterations=34"},
              job);
    ASSERT_EQ(run.result.mesh.order, std::stoi(order));
    vtkNew<vtkXMLUnstructuredGridReader> reader;
    reader->SetFileName((folder.path() / "solution.vtu").c_str());
    reader->Update();
    ASSERT_EQ(reader->GetOutput()->GetNumberOfCells(), run.result.mesh.size());
    for (int e = 0; e < run.result.mesh.size(); ++e) {
      ASSERT_EQ(reader->GetOutput()->GetCellType(e), VTK_LAGRANGE_TRIANGLE);
      for (const Eigen::Vector3d& point :
           {Eigen::Vector3d(0.13, 0.58, 0), Eigen::Vector3d(0.7, 0.21, 0)}) {
        const auto [x, density] = evaluate(*reader->GetOutput(), e, "density", point);
        ASSERT_NEAR(density, run.at(x[0], x[1])[0], 1e-9);
      }
      // A vertex is a node, where a quotient is exact too.
      const auto at_vertex = [&](const char* field) {
        return evaluate(*reader->GetOutput(), e, field, {0, 0, 0}).second;
      };
      const double pressure = at_vertex("pressure"), mach = at_vertex("mach");
      ASSERT_NEAR(at_vertex("temperature") * 287.05 * at_vertex("density"), pressure, 1e-9);
      ASSERT_NEAR(at_vertex("total_pressure"), pressure * std::pow(1 + mach * mach / 5, 3.5), 1e-9);
      ASSERT_NEAR(at_vertex("entropy") / 287.05,
                  2.5 * std::log(pressure) - 3.5 * std::log(at_vertex("density") / 3), 1e-9);
      ASSERT_NEAR(at_vertex("momentum"), at_vertex("density") * at_vertex("velocity"), 1e-9);
    }

    reader->SetFileName((folder.path() / "shock.vtu").c_str());
    reader->Update();
    ASSERT_GE(reader->GetOutput()->GetNumberOfCells(), 4);
    for (int k = 0; k < reader->GetOutput()->GetNumberOfCells(); ++k) {
      const Eigen::Vector3d x = evaluate(*reader->GetOutput(), k, nullptr, {0.3, 0, 0}).first;
      EXPECT_GT(run.at(x[0] + 1e-6, x[1])[3] / run.at(x[0] - 1e-6, x[1])[3], 2);
    }
  }
}

TEST(Vtu, OfTetrahedraReadsBackInVtk) {
  for (const int order : {2, 3}) {
    const Scratch folder;
    jobs::Job job;
    job.output = folder.path();
    const Solved run =
        solve(input("wedge_3d.toml"),
              {"mesh.elements=100", "discretization.geometry_degree=" + std::to_string(order),
               "solver.max_iterations=18"},
              job);
    ASSERT_EQ(run.result.mesh.order, order);
    vtkNew<vtkXMLUnstructuredGridReader> reader;
    reader->SetFileName((folder.path() / "solution.vtu").c_str());
    reader->Update();
    ASSERT_EQ(reader->GetOutput()->GetNumberOfCells(), run.result.mesh.size());
    const Eigen::Vector3d point(0.13, 0.48, 0.22);
    const Row weights = run.result.mesh.geometry_basis().values(point.transpose());
    for (int e = 0; e < run.result.mesh.size(); ++e) {
      ASSERT_EQ(reader->GetOutput()->GetCellType(e), VTK_LAGRANGE_TETRAHEDRON);
      const auto [x, density] = evaluate(*reader->GetOutput(), e, "density", point);
      ASSERT_LT((x.transpose() - run.setup.units.position(weights * run.result.mesh.cells[e].nodes))
                    .norm(),
                1e-12);
      ASSERT_NEAR(density, post::sample(run.setup, run.result.mesh, x.transpose())[0], 1e-9);
    }
    reader->SetFileName((folder.path() / "shock.vtu").c_str());
    reader->Update();
    ASSERT_GE(reader->GetOutput()->GetNumberOfCells(), 4);
    EXPECT_EQ(reader->GetOutput()->GetCellType(0), VTK_LAGRANGE_TRIANGLE);
    const Eigen::Vector3d x = evaluate(*reader->GetOutput(), 0, nullptr, {0.3, 0.2, 0}).first;
    EXPECT_NEAR(x[1], 0.8189 * x[0], 0.02);
    reader->SetFileName((folder.path() / "surface.vtu").c_str());
    reader->Update();
    ASSERT_GE(reader->GetOutput()->GetNumberOfCells(), 2);
    for (int face = 0; face < reader->GetOutput()->GetNumberOfCells(); ++face) {
      const auto [at, coefficient] =
          evaluate(*reader->GetOutput(), face, "pressure_coefficient", {0.3, 0.2, 0});
      EXPECT_NEAR(at[1], std::tan(M_PI / 18) * std::max(at[0], 0.0), 1e-9);
      EXPECT_NEAR(coefficient, at[0] > 0 ? 0.7065786040 / 2.8 : 0, 1e-7);
    }
  }
}

TEST(Outputs, KeepAUsersNamesAsText) {
  const Scratch folder;
  const std::string name = "=<b>a,b&c";
  std::string geometry = formats::read_file(input("wedge.geo"), "geometry"),
              text = formats::read_file(input("wedge.toml"), "case");
  folder.write("wedge.geo", geometry.replace(geometry.find("\"ramp\""), 6, '"' + name + '"'));
  jobs::Job job;
  job.output = folder.path() / "out";
  solve(folder.write("<i>.toml", text.replace(text.find("ramp ="), 4, '"' + name + '"')), {}, job);
  const auto read = [&](const char* file) {
    return formats::read_file(job.output / file, "result");
  };
  EXPECT_NEAR(nlohmann::json::parse(read("summary.json"))["forces"][name][1].get<double>(),
              -0.7065786040, 1e-8);
  EXPECT_THAT(read("surface.csv"), HasSubstr("\"'=<b>a,b&c\",1,0.176326980708,1.70657860"));
  EXPECT_THAT(read("report.html"), HasSubstr("=&#60;b&#62;a,b&#38;c"));
  for (const char* markup : {"<b>", "<i>", "src=", "href=", "url("})
    EXPECT_THAT(read("report.html"), Not(HasSubstr(markup)));
}

}  // namespace
}  // namespace rankine::test
