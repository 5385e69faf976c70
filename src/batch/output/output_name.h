// The names of output files, from a pattern in which {scene} is the scene's name, #### the frame's number, and {NAME}
// the value that the command line gives a parameter.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "batch/output/variant.h"

namespace isomarch {

inline constexpr std::string_view kScenePlaceholder = "{scene}";

class OutputName {
 public:
  // A run of two or more # always stands for the frame number, padded to that width. A single # does so only if
  // `wants_number` is set and the pattern has no longer run, so that C#/take#1.png can be a picture's name.
  OutputName(std::string pattern, const std::filesystem::path& scene_file, bool wants_number,
             std::vector<Setting> settings = {});

  bool is_numbered() const;
  std::filesystem::path file(int frame) const;
  // Returns the pattern with the scene's name and the parameters filled in, but not the frame number.
  std::string text() const;

 private:
  std::string expand(const std::string* number) const;

  std::string pattern_;
  std::vector<Setting> placeholders_;       // the scene's name first
  size_t lone_number_ = std::string::npos;  // where in the pattern a single # stands for the number
};

// Throws InputError when two of the scenes, or two variants of one, would be written to the same files.
void check_distinct_outputs(const std::vector<std::string>& scene_files, const std::vector<Variant>& variants,
                            const std::function<OutputName(const std::string& scene_file, const Variant&)>& name_of);

// The hidden folder beside an output that holds its unfinished work: tiles, or a video's frames.
std::filesystem::path work_folder(const std::filesystem::path& output);

}  // namespace isomarch
