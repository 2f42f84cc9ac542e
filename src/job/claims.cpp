#include "job/claims.hpp"

#include "formats/files.hpp"

namespace rankine::jobs {

namespace fs = std::filesystem;

void Claims::clear() const { fs::remove_all(folder_); }

// Only one process can make a folder, also on a network file system.
bool Claims::take(size_t task) const {
  fs::create_directories(folder_);
  return fs::create_directory(place(task));
}

void Claims::give_back(size_t task) const { fs::remove(place(task)); }

void Claims::finish(size_t task, const std::string& result) const {
  formats::write_file(place(task) / "result", result);
}

bool Claims::is_taken(size_t task) const { return fs::exists(place(task)); }

std::optional<std::string> Claims::result(size_t task) const {
  const fs::path path = place(task) / "result";
  return fs::exists(path) ? std::optional(formats::read_file(path, "result")) : std::nullopt;
}

}  // namespace rankine::jobs
