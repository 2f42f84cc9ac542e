#include "formats/geo_text.hpp"

#include <algorithm>

namespace rankine::formats {
namespace {

bool is_tuning_option(const std::string& name) {
  static const std::vector<std::string> starts = {
      "Algorithm",    "Optimize",     "Recombin",      "Smooth",
      "HighOrder",    "Subdivision",  "Quadqs",        "QuasiTransfinite",
      "ElementOrder", "SecondOrder",  "Quality",       "Refine",
      "Aniso",        "Random",       "NbPartitions",  "Partition",
      "Metis",        "Renumber",     "MaxNumThreads", "MaxRetries",
      "MaxIter",      "CheckSurface", "Old",           "Lloyd",
      "Bunin"};
  return std::any_of(starts.begin(), starts.end(),
                     [&](const std::string& start) { return name.rfind(start, 0) == 0; });
}

bool is_tuning_command(const std::string& name) {
  static const std::set<std::string> commands = {
      "OptimizeMesh",  "RecombineMesh",     "Recombine",
      "SetOrder",      "Smoother",          "MeshAlgorithm",
      "PartitionMesh", "RenumberMeshNodes", "RenumberMeshElements"};
  return commands.count(name) > 0;
}

}  // namespace

std::vector<Token> list_tokens(const std::string& script) {
  const auto in_word = [](char c) {
    return std::isalnum(static_cast<unsigned char>(c)) || c == '_';
  };
  const auto after = [&](const std::string& mark, size_t from) {
    const size_t at = script.find(mark, from);
    return at == std::string::npos ? script.size() : at + mark.size();
  };
  std::vector<Token> tokens;
  for (size_t k = 0, end = 1; k < script.size(); k = end++) {
    if (script.compare(k, 2, "//") == 0) {
      end = after("\n", k);
    } else if (script.compare(k, 2, "/*") == 0) {
      end = after("*/", k + 2);
    } else if (script[k] == '"' || script[k] == '\'') {
      end = after(script.substr(k, 1), k + 1);
      tokens.push_back({k, script.substr(k, end - k)});
    } else if (in_word(script[k])) {
      while (in_word(script[end])) ++end;
      tokens.push_back({k, script.substr(k, end - k)});
    }
  }
  return tokens;
}

bool is_set_anew(const std::string& script, const std::vector<Token>& tokens, size_t k) {
  const Token& name = tokens[k];
  const size_t sign = script.find_first_not_of(" \t\n", name.begin + name.text.size());
  if (sign == std::string::npos || script[sign] != '=' || script[sign + 1] == '=' ||
      (name.begin > 0 && script[name.begin - 1] == '.'))
    return false;
  const size_t end = script.find(';', sign);
  for (size_t n = k + 1; n < tokens.size() && tokens[n].begin < end; ++n) {
    if (tokens[n].text == name.text) return false;
  }
  return true;
}

std::string drop_tuning(std::string script, std::set<std::string>& dropped) {
  const std::vector<Token> tokens = list_tokens(script);
  for (size_t k = 0; k < tokens.size(); ++k) {
    const Token& token = tokens[k];
    if (script[token.begin] == ' ' || (token.begin > 0 && script[token.begin - 1] == '.')) continue;
    const bool option = token.text == "Mesh" && script[token.begin + 4] == '.' &&
                        k + 1 < tokens.size() && is_tuning_option(tokens[k + 1].text);
    if (!option && !is_tuning_command(token.text)) continue;
    const Token& last = tokens[option ? k + 1 : k];
    const size_t next = script.find_first_not_of(" \t\n", last.begin + last.text.size()),
                 end = script.find(';', last.begin);
    if (end == std::string::npos) break;
    const bool assigns = script[next] == '=' && script[next + 1] != '=';
    if (assigns != option) continue;
    dropped.insert(option ? "Mesh." + last.text : token.text);
    std::replace_if(
        &script[token.begin], &script[end] + 1, [](char c) { return c != '\n'; }, ' ');
  }
  return script;
}

}  // namespace rankine::formats
