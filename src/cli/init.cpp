// init() of commands.hpp.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

#include "cli/commands.hpp"
#include "formats/files.hpp"
#include "formats/text.hpp"
#include "rankine/error.hpp"

namespace rankine::cli {

ExitStatus init(const std::string& example) {
  const std::map<std::string, std::string> files = {
#include "inputs.inc"
  };
  std::vector<std::string> examples;
  for (const auto& file : files) {
    const std::filesystem::path name = file.first;
    if (name.extension() == ".toml") examples.push_back(name.stem().string());
  }
  std::vector<std::string> wanted = {
      std::filesystem::path(formats::lowercase(example)).stem().string() + ".toml"};
  if (files.count(wanted[0]) == 0) {
    throw InputError(fmt::format("there is no example '{}'.{} The examples are: {}", example,
                                 formats::suggest(example, examples), fmt::join(examples, ", ")));
  }
  for (size_t k = 0; k < wanted.size(); ++k) {
    for (const auto& file : files) {
      if (files.at(wanted[k]).find('"' + file.first + '"') != std::string::npos)
        wanted.push_back(file.first);
    }
  }
  const auto text_of = [&](const std::string& name) {
    std::string text = files.at(name);
    const std::string in_checkout = "scripts/run inputs/";
    const size_t at = text.find(in_checkout);
    return at == std::string::npos ? text : text.replace(at, in_checkout.size(), "rankine run ");
  };
  for (const std::string& name : wanted) {
    const bool taken = std::filesystem::exists(std::filesystem::symlink_status(name));
    // Two examples may share a geometry.
    if (taken && (name == wanted[0] || formats::read_file(name, "file") != text_of(name))) {
      throw InputError(fmt::format("'{}' is already here. Move it, or use another folder", name));
    }
  }
  for (const std::string& name : wanted) {
    if (!std::filesystem::exists(name)) formats::write_file(name, text_of(name));
  }
  print_line(
      fmt::format("wrote {}. Solve it with: rankine run {}", fmt::join(wanted, ", "), wanted[0]));
  return success;
}

}  // namespace rankine::cli
