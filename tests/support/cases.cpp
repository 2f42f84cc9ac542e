#include "support/cases.hpp"

#include <unistd.h>

#include "mesh/geometry.hpp"
#include "mesh/shaping.hpp"
#include "rankine/error.hpp"

namespace rankine::test {

Scratch::Scratch() {
  std::string name = (std::filesystem::temp_directory_path() / "rankine-test-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot create " + name);
  path_ = name;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path Scratch::write(const std::string& name, const std::string& bytes) const {
  formats::write_file(path_ / name, bytes);
  return path_ / name;
}

std::filesystem::path input(const std::string& name) {
  const std::filesystem::path source =
#include "source_folder.inc"
      ;
  return source / "inputs" / name;
}

post::Setup load(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  return cases::make_setup(cases::CaseFile::load(file, overrides), [](const std::string&) {});
}

Row Solved::at(double x, double y) const {
  return post::sample(setup, result.mesh, Eigen::RowVector2d(x, y));
}

post::Figure Solved::figure(const std::string& name) const {
  return post::find(measures.coefficients, name).value();
}

double Solved::slope(const std::string& name, const std::string& parameter) const {
  return post::find(measures.derivatives.at(parameter), name).value().value;
}

double Solved::lift(const std::string& wall) const {
  const Row &w = setup.freestream->primitive, &force = measures.loads.at(wall).force;
  return 2 * (w[1] * force[1] - w[2] * force[0]) / (w[0] * std::pow(w.segment(1, 2).norm(), 3));
}

double Solved::drag(const std::string& wall) const {
  const Row &w = setup.freestream->primitive, &force = measures.loads.at(wall).force;
  return 2 * force.dot(w.segment(1, 2)) / (w[0] * std::pow(w.segment(1, 2).norm(), 3));
}

std::vector<Row> Solved::shock_nodes() const {
  std::vector<Row> points;
  for (const mesh::Side side : shock) {
    const Matrix nodes = mesh::face_nodes(result.mesh, result.mesh.cells[side.cell], side.face);
    for (const auto node : nodes.rowwise()) points.push_back(setup.units.position(node));
  }
  return points;
}

Solved solve(const std::filesystem::path& file, const std::vector<std::string>& overrides,
             const jobs::Job& job) {
  const post::Setup setup = load(file, overrides);
  return {jobs::run_job(setup, job), setup};
}

std::pair<double, double> order_and_error(const std::filesystem::path& file,
                                          std::vector<std::string> common, int degree, int coarse,
                                          int fine) {
  common.insert(common.end(), {"adaptation.enabled=false",
                               "discretization.degree=" + std::to_string(degree), ""});
  std::vector<double> errors;
  for (const int elements : {coarse, fine}) {
    common.back() = "mesh.elements=" + std::to_string(elements);
    const Solved run = solve(file, common);
    errors.push_back(run.result.converged ? run.error("l1") : NAN);
  }
  const int dimension = load(file, common).dimension;
  return {dimension * std::log(errors[0] / errors[1]) / std::log(double(fine) / coarse), errors[1]};
}

std::string refusal(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  try {
    load(file, overrides);
    return "accepted";
  } catch (const InputError& error) {
    return error.what();
  }
}

std::string mesh_file(const std::filesystem::path& path) {
  return "mesh.file='" + path.string() + "'";
}

double volume_of(post::Setup setup) {
  mesh::set_order(setup.mesh, setup.dimension == 3 ? 3 : std::max(4, setup.mesh.order));
  double sum = 0;
  for (const mesh::Cell& cell : setup.mesh.cells) sum += mesh::volume(setup.mesh, cell);
  return sum * setup.units.length.prod();
}

std::map<std::string, std::vector<double>> patch_lengths(const post::Setup& setup) {
  std::map<std::string, std::vector<double>> lengths;
  for (const mesh::Patch& patch : *setup.mesh.patches)
    lengths[setup.groups[patch.group].label()].push_back(setup.units.length[0] *
                                                         patch.curve.length());
  for (auto& [name, list] : lengths) std::sort(list.begin(), list.end());
  return lengths;
}

}  // namespace rankine::test
