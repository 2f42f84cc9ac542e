// Reading and writing whole files, and comparing what users type.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace rankine::io {

/// The bytes of a file. Throws InputError, which calls the file `what`, if it cannot be read.
std::string read_file(const std::filesystem::path& path, const std::string& what);

/// Text as UTF-8 with no byte-order mark and with LF line ends, from UTF-8 or UTF-16.
std::string decode_text(std::string bytes);

/// Replaces a file in one step, so that a crash or a full disk leaves the old one whole.
void write_file(const std::filesystem::path& path, const std::string& bytes);

std::string lowercase(std::string text);
std::string trim(const std::string& text);

/// " Did you mean 'x'?" for the nearest of the choices, or nothing if none is near.
std::string suggest(const std::string& typed, const std::vector<std::string>& choices);

}  // namespace rankine::io
