#include "batch/output/output_name.h"

#include <fmt/core.h>

#include <algorithm>
#include <climits>

#include "batch/system/digest.h"

namespace isomarch {

OutputName::OutputName(std::string pattern, const std::filesystem::path& scene_file, bool wants_number)
    : pattern_(std::move(pattern)), scene_name_(scene_file == "-" ? "stdin" : scene_file.stem().string()) {
  const size_t last = pattern_.find_last_of("#/");
  if (wants_number && !is_numbered() && last != std::string::npos && pattern_[last] == '#') lone_number_ = last;
}

bool OutputName::is_numbered() const {
  return lone_number_ != std::string::npos || pattern_.find("##") != std::string::npos;
}

std::filesystem::path OutputName::file(int frame) const {
  const std::string number = std::to_string(frame);
  return expand(&number);
}

std::string OutputName::text() const { return expand(nullptr); }

// In one pass, so that a # or a {scene} in the scene's own name stays as it is.
std::string OutputName::expand(const std::string* number) const {
  std::string result;
  for (size_t at = 0; at < pattern_.size();) {
    const size_t marks = std::min(pattern_.find_first_not_of('#', at), pattern_.size()) - at;
    if (number != nullptr && (marks > 1 || at == lone_number_)) {
      result += fmt::format("{:0>{}}", *number, marks);
      at += marks;
    } else if (pattern_.compare(at, kScenePlaceholder.size(), kScenePlaceholder) == 0) {
      result += scene_name_;
      at += kScenePlaceholder.size();
    } else {
      result += pattern_[at++];
    }
  }
  return result;
}

std::filesystem::path work_folder(const std::filesystem::path& output) {
  std::string name = fmt::format(".{}.resume", output.filename().string());
  if (name.size() > NAME_MAX) name = fmt::format(".{:016x}.resume", Digest().add(name).value());
  return output.parent_path() / name;
}

}  // namespace isomarch
