// Reading and writing whole files.
#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>

namespace rankine::formats {

/// A result could not be written.
class WriteError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The bytes of a file. Throws InputError, which calls the file `what`, if it cannot be read.
std::string read_file(const std::filesystem::path& path, const std::string& what);

/// Replaces a file in one step, so that a crash or a full disk leaves the old one whole.
void write_file(const std::filesystem::path& path, const std::string& bytes);

/// Keeps other runs out of a folder, until it or its process ends.
class FolderLock {
 public:
  /// Creates the folder. Throws std::runtime_error if it cannot, or if another run has it.
  explicit FolderLock(const std::filesystem::path& folder);
  ~FolderLock();
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;

 private:
  int folder_;
};

}  // namespace rankine::formats
