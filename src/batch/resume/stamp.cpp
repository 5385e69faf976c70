#include "batch/resume/stamp.h"

#include <fmt/core.h>
#include <sys/xattr.h>

#include <fstream>
#include <string>

#include "io/output_file.h"

namespace isomarch {
namespace {

namespace fs = std::filesystem;

constexpr const char* kAttribute = "user.isomarch.stamp";
constexpr int kStampVersion = 1;
constexpr size_t kLongestStamp = 64;

fs::path stamp_file(const fs::path& file) { return file.parent_path() / ".isomarch-stamps" / file.filename(); }

std::string stamp_opening(const Digest& key) { return fmt::format("{} {:016x} ", kStampVersion, key.value()); }

std::string stamp_text(const fs::path& contents, const Digest& key) {
  return fmt::format("{}{:016x}", stamp_opening(key), Digest().add_file(contents).value());
}

std::string read_stamp(const fs::path& file) {
  std::string text(kLongestStamp, '\0');
  ssize_t length = getxattr(file.c_str(), kAttribute, text.data(), text.size());
  if (length < 0) length = std::ifstream(stamp_file(file)).read(text.data(), kLongestStamp).gcount();
  return text.substr(0, length);
}

}  // namespace

void put_stamp(const fs::path& draft, const fs::path& target, const Digest& key, bool essential) {
  const std::string text = stamp_text(draft, key);
  if (setxattr(draft.c_str(), kAttribute, text.data(), text.size(), 0) != 0 && essential) {
    write_file(stamp_file(target), text);
  }
}

bool has_stamp(const fs::path& file, const Digest& key) {
  const std::string text = read_stamp(file);
  return text.starts_with(stamp_opening(key)) && text == stamp_text(file, key);
}

void remove_stamp(const fs::path& file) {
  removexattr(file.c_str(), kAttribute);
  std::error_code absent;
  fs::remove(stamp_file(file), absent);
}

}  // namespace isomarch
