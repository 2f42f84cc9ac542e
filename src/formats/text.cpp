#include "formats/text.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <numeric>

namespace rankine::formats {
namespace {

/// The UTF-16 encoding that a byte-order mark, or the zero byte of a first ASCII letter, shows.
const char* utf16_encoding(const std::string& bytes) {
  if (bytes.size() < 2) return nullptr;
  if (bytes.compare(0, 2, "\xFF\xFE") == 0 || (bytes[0] != 0 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.compare(0, 2, "\xFE\xFF") == 0 || (bytes[0] == 0 && bytes[1] != 0)) return "UTF-16BE";
  return nullptr;
}

/// Takes from the bytes all that is valid in the encoding at their start, and gives it as UTF-8.
std::string convert_start(const char* encoding, std::string& bytes) {
  std::string converted(3 * bytes.size(), '\0');
  char *from = bytes.data(), *to = converted.data();
  size_t from_left = bytes.size(), to_left = converted.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  iconv(converter, &from, &from_left, &to, &to_left);
  iconv_close(converter);
  bytes.erase(0, bytes.size() - from_left);
  return converted.substr(0, converted.size() - to_left);
}

size_t edit_distance(const std::string& a, const std::string& b) {
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (size_t i = 0; i < a.size(); ++i) {
    size_t diagonal = row[0]++;
    for (size_t j = 0; j < b.size(); ++j) {
      const size_t replaced = diagonal + (a[i] == b[j] ? 0 : 1);
      diagonal = row[j + 1];
      row[j + 1] = std::min({replaced, row[j] + 1, row[j + 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string unify_text(std::string bytes) {
  if (const char* encoding = utf16_encoding(bytes)) {
    // What is not whole UTF-16 stays as it is, for the parser to refuse.
    std::string rest = bytes;
    const std::string converted = convert_start(encoding, rest);
    if (rest.empty()) bytes = converted;
  }
  std::string text;
  for (size_t k = bytes.rfind("\xEF\xBB\xBF", 0) == 0 ? 3 : 0; k < bytes.size(); ++k) {
    if (bytes[k] != '\r') {
      text += bytes[k];
    } else if (bytes[k + 1] != '\n') {
      text += '\n';
    }
  }
  return text;
}

std::string decode_text(const std::string& bytes) {
  std::string rest = unify_text(bytes), text;
  const auto is_ascii = [](char c) { return static_cast<unsigned char>(c) < 128; };
  if (std::all_of(rest.begin(), rest.end(), is_ascii)) return rest;
  for (text = convert_start("UTF-8", rest); !rest.empty(); text += convert_start("UTF-8", rest)) {
    std::string byte = rest.substr(0, 1);
    const std::string letter = convert_start("WINDOWS-1252", byte);
    text += letter.empty() ? "?" : letter;
    rest.erase(0, 1);
    if (text.size() > 100000) return text + convert_start("ISO-8859-1", rest);  // It is no text.
  }
  return text;
}

std::string plain_spaces(std::string text) {
  for (const std::string space : {"\u00A0", "\u2007", "\u2009", "\u202F", "\u200B", "\uFEFF"}) {
    std::string plain;
    size_t done = 0;
    for (size_t at; (at = text.find(space, done)) != std::string::npos; done = at + space.size())
      plain.append(text, done, at - done).push_back(' ');
    text.replace(0, done, plain);
  }
  return text;
}

std::vector<std::string_view> split(std::string_view text, std::string_view separators,
                                    bool keep_empty) {
  std::vector<std::string_view> parts;
  for (size_t begin = 0; begin <= text.size();) {
    const size_t end = std::min(text.find_first_of(separators, begin), text.size());
    if (keep_empty || end > begin) parts.push_back(text.substr(begin, end - begin));
    begin = end + 1;
  }
  return parts;
}

std::optional<double> to_number(std::string_view word) {
  std::string text(word.substr(!word.empty() && word[0] == '+' ? 1 : 0));
  for (char& c : text) c = c == 'D' || c == 'd' ? 'e' : c;
  double value = 0;
  const char* end = text.data() + text.size();
  const std::from_chars_result read = std::from_chars(text.data(), end, value);
  if (read.ec != std::errc() || read.ptr != end || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::string escape_markup(const std::string& text) {
  std::string escaped;
  for (const char c : text) {
    const bool special = c == '<' || c == '>' || c == '&' || c == '"' || c == '\'';
    escaped += special ? "&#" + std::to_string(c) + ";" : std::string(1, c);
  }
  return escaped;
}

std::string checksum(const std::string& bytes) {
  uint64_t hash = 0xcbf29ce484222325;
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  return fmt::format("{:016x}", hash);
}

std::string lowercase(std::string text) {
  for (char& c : text) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return text;
}

std::string trim(const std::string& text) {
  const size_t first = text.find_first_not_of(" \t\r\n");
  if (first == std::string::npos) return {};
  return text.substr(first, text.find_last_not_of(" \t\r\n") - first + 1);
}

std::string suggest(const std::string& typed, const std::vector<std::string>& choices) {
  std::string suggestion;
  size_t nearest = std::max<size_t>(3, typed.size() / 3 + 1);
  for (const std::string& choice : choices) {
    const size_t distance = edit_distance(lowercase(typed), lowercase(choice));
    if (distance >= nearest) continue;
    nearest = distance;
    suggestion = " Did you mean '" + choice + "'?";
  }
  return suggestion;
}

}  // namespace rankine::formats
