#pragma once

#include "formats/files.hpp"
#include "post/outcome.hpp"
#include "rankine/error.hpp"

namespace rankine::jobs {

/// The results of one run, which has the folder to itself for the life of this object.
class OutputFolder {
 public:
  /// Creates the folder, and marks the run as unfinished. Throws InputError if it cannot, or if a
  /// result would replace an input or a file that no earlier run wrote.
  OutputFolder(std::filesystem::path folder, const post::Setup& setup);

  void write(const post::Setup& setup, const post::Outcome& outcome, bool fields) const;

 private:
  std::filesystem::path folder_;
  std::optional<formats::FolderLock> lock_;
};

class FolderError : public InputError {
 public:
  using InputError::InputError;
};

/// Throws the FolderError for a folder that cannot be used.
[[noreturn]] void reject_folder(const std::filesystem::path& folder, const std::exception& cause);

}  // namespace rankine::jobs
