// The names of output files, from a pattern in which {scene} is the scene's name and #### the frame's number.
#pragma once

#include <filesystem>
#include <string>

namespace isomarch {

inline constexpr std::string_view kScenePlaceholder = "{scene}";

class OutputName {
 public:
  // Two or more # are always a number, padded to that width. One alone is a number only where `wants_number`
  // and nothing else gives one, so that C#/take#1.png can be a picture's name.
  OutputName(std::string pattern, const std::filesystem::path& scene_file, bool wants_number);

  bool is_numbered() const;
  std::filesystem::path file(int frame) const;
  // With the scene's name in it, but not the number.
  std::string text() const;

 private:
  std::string expand(const std::string* number) const;

  std::string pattern_;
  std::string scene_name_;
  size_t lone_number_ = std::string::npos;  // where in the pattern a single # stands for the number
};

// The hidden folder beside an output that holds its unfinished work: tiles, or a video's frames.
std::filesystem::path work_folder(const std::filesystem::path& output);

}  // namespace isomarch
