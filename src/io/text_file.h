// Text as editors save it, brought to one form: UTF-8 with no byte-order mark, and lines that end in "\n".
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace isomarch {

// Takes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. What is not valid UTF-8 is taken as Windows-1252.
// Throws InputError, starting with `name`, when the bytes are not text.
std::string decode_text(std::string_view bytes, std::string_view name);

// Decodes the file; "-" is standard input. Throws InputError when it is unreadable or past limits::kTextFileBytes.
std::string read_text_file(const std::filesystem::path& file);

// Resolves the path `written`, which appears in the file `naming`, relative to that file's folder. Backslashes count as
// folder separators, unless a file exists with exactly the written name.
std::filesystem::path path_named_in(const std::filesystem::path& naming, std::string_view written);

}  // namespace isomarch
