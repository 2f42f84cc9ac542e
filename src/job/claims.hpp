#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace rankine::jobs {

/// Files by which several processes share numbered tasks. They need only see one folder.
class Claims {
 public:
  explicit Claims(const std::filesystem::path& folder) : folder_(folder / ".rankine-claims") {}

  /// Forgets them all. No other process may be at work.
  void clear() const;
  /// False if another process has the task.
  bool take(size_t task) const;
  void give_back(size_t task) const;
  void finish(size_t task, const std::string& result) const;

  bool is_taken(size_t task) const;
  std::optional<std::string> result(size_t task) const;

 private:
  std::filesystem::path place(size_t task) const { return folder_ / std::to_string(task); }

  std::filesystem::path folder_;
};

}  // namespace rankine::jobs
