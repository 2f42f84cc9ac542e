// Runs the shipped cases, and cases that a test writes.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "case/build.hpp"
#include "formats/files.hpp"
#include "job/job.hpp"
#include "post/sampling.hpp"

namespace rankine::test {

/// A new empty folder, which goes when this object does.
class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path write(const std::string& name, const std::string& bytes) const;

 private:
  std::filesystem::path path_;
};

std::filesystem::path input(const std::string& name);
/// One of tests/data/cases, whose first line gives its right answer.
inline std::filesystem::path hard(const std::string& name) {
  return input("../tests/data/cases/" + name + ".toml");
}
post::Setup load(const std::filesystem::path& file, const std::vector<std::string>& overrides = {});

struct Solved : post::Outcome {
  post::Setup setup;

  double error(const std::string& name) const { return measures.errors.at(name); }
  Row at(double x, double y) const;
  /// Of all the walls. They throw if there is none of that name.
  post::Figure figure(const std::string& name) const;
  double coefficient(const std::string& name) const { return figure(name).value; }
  double slope(const std::string& name, const std::string& parameter) const;
  /// The coefficients of a plane wall, on a length of 1.
  double lift(const std::string& wall) const;
  double drag(const std::string& wall) const;
  /// The nodes of the tracked faces, in the user's units.
  std::vector<Row> shock_nodes() const;
};

Solved solve(const std::filesystem::path& file, const std::vector<std::string>& overrides = {},
             const jobs::Job& job = {});

/// The order of the L1 error between two values of mesh.elements, and the error at the second.
std::pair<double, double> order_and_error(const std::filesystem::path& file,
                                          std::vector<std::string> common, int degree, int coarse,
                                          int fine);

/// The message of the InputError that loading gives, or "accepted".
std::string refusal(const std::filesystem::path& file,
                    const std::vector<std::string>& overrides = {});

/// The override that makes a file the mesh.
std::string mesh_file(const std::filesystem::path& path);
/// Of the domain with its true boundary, in the user's units.
double volume_of(post::Setup setup);
/// By name: the lengths of the smooth parts of a plane boundary, in the user's units.
std::map<std::string, std::vector<double>> patch_lengths(const post::Setup& setup);

#define ASSERT_CONVERGED(solved) ASSERT_TRUE((solved).result.converged) << (solved).result.failure

}  // namespace rankine::test
