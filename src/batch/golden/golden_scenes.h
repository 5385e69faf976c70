// Which files under a folder are scenes to test.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace isomarch {

struct GoldenScene {
  std::string name;  // the file's path from the folder
  std::filesystem::path file;
  std::filesystem::path golden;
};

// The YAML and JSON files, in the order of their names. Left out are hidden files and folders, files that only serve
// other scenes through `include`, and JSON that is no scene. Throws InputError when `root` cannot be read, or two
// scenes would share a golden.
std::vector<GoldenScene> find_golden_scenes(const std::filesystem::path& root);

}  // namespace isomarch
