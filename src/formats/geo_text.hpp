// The text of a Gmsh script, word by word.
#pragma once

#include <set>
#include <string>
#include <vector>

namespace rankine::formats {

/// A word of a script, or a string with its quotes.
struct Token {
  size_t begin;
  std::string text;
};

std::vector<Token> list_tokens(const std::string& script);

/// Whether a token is a variable that is given a value here, with no regard to its earlier one.
bool is_set_anew(const std::string& script, const std::vector<Token>& tokens, size_t k);

/// Blanks the statements that only tune the quality or the type of cells, and adds their names to
/// `dropped`. All other text keeps its place.
std::string drop_tuning(std::string script, std::set<std::string>& dropped);

}  // namespace rankine::formats
