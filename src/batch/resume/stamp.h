// The mark by which --resume knows a finished file: a hash of its contents and of all that it was rendered from.
//
// A stamp is an extended attribute of the file, so the two appear in one rename and the folder holds nothing else.
// Where the file system has no such attributes, it is a small file in the folder .isomarch-stamps.
#pragma once

#include <filesystem>

#include "batch/system/digest.h"

namespace isomarch {

// Stamps the complete `draft`, which is about to become `target`. `key` stands for all that it was rendered from.
// A stamp that is not `essential` is left out rather than put in a file of its own. Throws OutputError.
void put_stamp(const std::filesystem::path& draft, const std::filesystem::path& target, const Digest& key,
               bool essential);

// Whether the file was rendered from this key, and has not been changed since.
bool has_stamp(const std::filesystem::path& file, const Digest& key);

void remove_stamp(const std::filesystem::path& file);

}  // namespace isomarch
