// Text as users and their editors write it.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace rankine::formats {

/// Takes a line for the user that is no error.
using Notice = std::function<void(const std::string&)>;

/// Text with no byte-order mark and with LF line ends. UTF-16 becomes UTF-8, and other bytes stay.
std::string unify_text(std::string bytes);
/// The same, and bytes that are not UTF-8 are taken as Windows-1252.
std::string decode_text(const std::string& bytes);
/// With a space for each no-break or zero-width one, as text copied from a page has them.
std::string plain_spaces(std::string text);

std::vector<std::string_view> split(std::string_view text, std::string_view separators,
                                    bool keep_empty = false);
/// A finite number that is the whole word, in C's form or in Fortran's.
std::optional<double> to_number(std::string_view word);

/// For HTML and SVG.
std::string escape_markup(const std::string& text);
/// The FNV-1a hash, as 16 hexadecimal digits.
std::string checksum(const std::string& bytes);

std::string lowercase(std::string text);
std::string trim(const std::string& text);

/// " Did you mean 'x'?" for the nearest of the choices, or nothing if none is near.
std::string suggest(const std::string& typed, const std::vector<std::string>& choices);

}  // namespace rankine::formats
