// Finds the scenes to test under a folder.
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

// Returns the YAML and JSON files, sorted by name. It skips hidden files and folders, files that exist only to be
// included by other scenes, and JSON that is not a scene. Throws InputError if `root` cannot be read, or if two scenes
// would share a golden.
std::vector<GoldenScene> find_golden_scenes(const std::filesystem::path& root);

}  // namespace isomarch
