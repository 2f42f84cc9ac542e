#include "io/text.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <iconv.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <numeric>
#include <sstream>

#include "rankine/error.hpp"

namespace rankine::io {
namespace {

/// The UTF-16 encoding that a byte-order mark, or the zero byte of a first ASCII letter, shows.
const char* utf16_encoding(const std::string& bytes) {
  if (bytes.size() < 2) return nullptr;
  if (bytes.compare(0, 2, "\xFF\xFE") == 0 || (bytes[0] != 0 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.compare(0, 2, "\xFE\xFF") == 0 || (bytes[0] == 0 && bytes[1] != 0)) return "UTF-16BE";
  return nullptr;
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

std::string read_file(const std::filesystem::path& path, const std::string& what) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) {
    throw InputError(fmt::format("the {} '{}' is a folder, not a file", what, path.string()));
  }
  const std::ifstream file(path, std::ios::binary);
  if (!file) {
    throw InputError(fmt::format("cannot open the {} '{}': {}. Check the path", what, path.string(),
                                 std::strerror(errno)));
  }
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return bytes.str();
}

std::string decode_text(std::string bytes) {
  if (const char* encoding = utf16_encoding(bytes)) {
    std::string converted(2 * bytes.size(), '\0');
    char *from = bytes.data(), *to = converted.data();
    size_t from_left = bytes.size(), to_left = converted.size();
    iconv_t converter = iconv_open("UTF-8", encoding);
    iconv(converter, &from, &from_left, &to, &to_left);
    iconv_close(converter);
    // What is not whole UTF-16 stays as it is, for the parser to refuse.
    if (from_left == 0) bytes = converted.substr(0, converted.size() - to_left);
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

void write_file(const std::filesystem::path& path, const std::string& bytes) {
  const std::filesystem::path partial =
      path.parent_path() / ("." + path.filename().string() + ".partial");
  const int file = open(partial.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW, 0666);
  bool good = file >= 0;
  for (size_t done = 0; good && done < bytes.size();) {
    const ssize_t count = write(file, bytes.data() + done, bytes.size() - done);
    good = count > 0 || errno == EINTR;
    done += std::max<ssize_t>(count, 0);
  }
  good = good && fdatasync(file) == 0;
  good = file >= 0 && close(file) == 0 && good;
  if (good && rename(partial.c_str(), path.c_str()) == 0) return;
  const std::string cause = std::strerror(errno);
  unlink(partial.c_str());
  throw std::runtime_error(fmt::format("cannot write '{}': {}", path.string(), cause));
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

}  // namespace rankine::io
