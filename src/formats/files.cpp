#include "formats/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <fstream>
#include <sstream>

#include "rankine/error.hpp"

namespace rankine::formats {
namespace {

int open_folder(const std::filesystem::path& folder) {
  return open(folder.empty() ? "." : folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
}

/// Until this, a power cut can undo a rename. Some file systems cannot do it, and need not.
void sync_folder(const std::filesystem::path& path) {
  const int folder = open_folder(path);
  if (folder < 0) return;
  fsync(folder);
  close(folder);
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
  if (good && rename(partial.c_str(), path.c_str()) == 0) return sync_folder(path.parent_path());
  const std::string cause = std::strerror(errno);
  unlink(partial.c_str());
  throw WriteError(fmt::format("cannot write '{}': {}", path.string(), cause));
}

FolderLock::FolderLock(const std::filesystem::path& folder) {
  std::filesystem::create_directories(folder);
  folder_ = open_folder(folder);
  // Any other error is that of a file system with no locks.
  if (flock(folder_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return;
  close(folder_);
  throw std::runtime_error("another run is writing to it");
}

FolderLock::~FolderLock() { close(folder_); }

}  // namespace rankine::formats
